// The browser's half of saved_text.py: it posts what is typed in a marked box, when the typing ends.

const MARKED = '[class*="st-key-saved_text_"]';
const EDITION = "__edition_"; // as in state.py

class TextBoxes {
  constructor() {
    this.root = document.body;
    this.typing = null;
    addEventListener("beforeinput", (event) => this.begin(event.target), true);
    addEventListener("focusout", () => this.finish(), true);
    addEventListener("keydown", (event) => endsTyping(event) && this.finish(), true);
    outbox.parts.add(this);
  }

  isTyping = () => this.typing !== null;

  begin(box) {
    const marked = box.closest?.(MARKED);
    if (!marked || this.typing?.box === box) return;
    this.finish();
    const [to] = marked.className.match(/st-key-(saved_text_\S+)/)[1].split(EDITION);
    this.typing = { box, to, was: box.value };
  }

  finish() {
    if (!this.typing) return;
    const { box, to, was } = this.typing;
    this.typing = null;
    if (box.value === was) return;
    const part = { to, scope: "", study: this.study, title: box.ariaLabel };
    outbox.post(part, "text", { text: box.value, was, session: outbox.session });
  }
}

function endsTyping(event) {
  const isNewLine = event.target.matches("textarea") && !event.ctrlKey && !event.metaKey;
  return event.key === "Enter" && !isNewLine;
}
