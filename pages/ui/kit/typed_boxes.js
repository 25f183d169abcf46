// Streamlit reports an entry in one of its own boxes only when the box is left, and for a date not even on Enter.
// Here Enter ends a date too, and a click waits for the run that an entry starts.

const BOX = '[data-testid="stDateInput"], [data-testid="stNumberInput"], [data-testid="stTextInput"], [data-testid="stTextArea"]';
const CALENDAR = '[data-testid="stDateInputCalendar"]';
const DATE_FIELD = '[data-testid="stDateInputField"]';

class TypedBoxes {
  constructor() {
    this.root = document.body;
    this.typing = null;
    addEventListener("beforeinput", (event) => this.begin(event.target), true);
    addEventListener("focusout", (event) => this.isInside(event.relatedTarget) || this.end(), true);
    addEventListener("keydown", (event) => (endsTyping(event) ? this.finish() : this.begin(event.target)), true);
    outbox.parts.add(this);
  }

  isTyping = () => false; // a search is no unsaved edit

  // A form's boxes are reported with its button.
  begin(target) {
    const box = target.closest?.(BOX);
    if (!box || box === this.typing?.box || box.closest('[data-testid="stForm"]')) return;
    this.typing = { box, was: entryIn(box) };
  }

  isInside(element) {
    return Boolean(element && (this.typing?.box.contains(element) || element.closest(CALENDAR)));
  }

  // `pressed` is the control that is being clicked, if one is.
  finish(pressed) {
    if (this.isInside(pressed)) return;
    // To Streamlit the box has then been left, though the keyboard stays in it.
    const left = new FocusEvent("focusout", { bubbles: true, relatedTarget: document.body });
    this.typing?.box.querySelector(DATE_FIELD)?.dispatchEvent(left);
    this.end();
  }

  end() {
    if (!this.typing) return;
    const { box, was } = this.typing;
    this.typing = null;
    const goesWithItsButton = box.closest('[data-testid="stDialog"]');
    if (entryIn(box) !== was && !goesWithItsButton) outbox.expectRun();
  }
}

function entryIn(box) {
  const digits = [...box.querySelectorAll('span[role="spinbutton"], div[role="spinbutton"]')];
  return digits.length ? digits.map((part) => part.textContent).join() : box.querySelector("input, textarea").value;
}
