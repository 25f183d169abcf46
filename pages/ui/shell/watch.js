// The browser's half of status.py. It carries the outbox's letters and says how they stand.
// It also asks the server whether the study has changed, and reruns the page if so.

const EVERY = 2500; // ms
const ASLEEP = 30000; // after so long a pause, the server may have dropped this tab's session
const OPEN = '[role="dialog"], [role="listbox"], [role="menu"]';
const TYPED_IN = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file])";

export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  const watch = (window.forewarnWatch ??= new Watch());
  if (watch.banner.parentNode !== parentElement) parentElement.append(watch.banner);
  const isNewRun = data.run !== watch.data?.run;
  if (isNewRun) {
    watch.lost = false; // the server has just answered
    watch.banner.hidden = true;
  }
  watch.data = data;
  watch.textBoxes.study = data.study;
  watch.rerun = () => setTriggerValue("look", Math.random());
  outbox.courier = (message) => setStateValue("post", message);
  outbox.serverHasUnsaved = data.unsaved;
  outbox.hear(data.answer, isNewRun);
}

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

class Watch {
  constructor() {
    this.lookedAt = Date.now();
    this.textBoxes = new TextBoxes();
    this.typedBoxes = new TypedBoxes();
    this.banner = make("div", { className: "fw-offline", role: "alert", hidden: true });
    this.banner.textContent = "No connection to Forewarn, so nothing is being saved. Keep this tab open, and check that Forewarn is running.";
    this.words = make("span");
    this.discard = make("button", { textContent: "Discard", onclick: () => outbox.drop(outbox.stuck()) });
    this.status = make("div", { className: "fw-sending", role: "status", hidden: true });
    this.status.append(this.words, this.discard);
    outbox.onchange = () => this.report();
    const on = (kinds, heed) => kinds.forEach((kind) => window.addEventListener(kind, heed, true));
    // Our own components, inside their shadow roots, keep what is being typed through a rerun.
    on(["input"], (event) => (this.typing = event.target.matches(TYPED_IN)));
    on(["keydown"], (event) => (this.typing &&= event.key !== "Escape" && !endsTyping(event)));
    on(["focusout"], () => (this.typing = false));
    on(["pointerdown"], () => (this.pressed = true));
    on(["pointerup", "pointercancel"], () => (this.pressed = false));
    this.noticeReconnects();
    mindManners();
    this.next();
  }

  // A new session does not know the page's widgets until it has run once, so it must not wait for the next look.
  noticeReconnects() {
    const heed = () => {
      if (appState("connection") !== "CONNECTED") this.lost = true;
      else if (this.lost && !this.busy()) this.rerun();
    };
    new MutationObserver(heed).observe(document.body, { attributeFilter: ["data-test-connection-state"], subtree: true });
  }

  // In place of the server's own words, which cannot know of edits that have not reached it.
  report() {
    const [stuck, moving] = [outbox.stuck(), outbox.moving()];
    const isOffline = !this.banner.hidden;
    let words = moving.length ? "Saving…" : "";
    if (stuck.length) words = `Not saved: an edit to '${stuck[0].title}'. Open that again, and it is saved.`;
    if (isOffline) words = stuck.length + moving.length ? "Not saved yet: no connection." : "No connection.";
    this.words.textContent = words;
    this.status.hidden = !words;
    this.status.classList.toggle("failing", isOffline || stuck.length > 0);
    this.discard.hidden = isOffline || !stuck.length;
    const place = document.querySelector(".st-key-save_status");
    if (place && this.status.parentNode !== place) place.append(this.status);
  }

  next() {
    setTimeout(() => this.look().finally(() => this.next()), EVERY);
  }

  async look() {
    this.lost ||= Date.now() - this.lookedAt > ASLEEP;
    this.lookedAt = Date.now();
    if (document.hidden) return;
    const found = await this.ask();
    this.banner.hidden &&= found !== null;
    this.report();
    this.lost ||= found?.server !== this.data.server;
    const isBehind = found?.readable && (found.revision !== this.data.revision || this.data.retry);
    if (found && (this.lost || isBehind) && !this.busy()) this.rerun();
  }

  // Null if the server does not answer.
  async ask() {
    try {
      const address = `revision?study=${encodeURIComponent(this.data.study)}`;
      const answer = await fetch(address, { cache: "no-store", signal: AbortSignal.timeout(40000) });
      return answer.ok ? await answer.json() : null;
    } catch {
      return null;
    }
  }

  // A rerun would close a dialog or a list, and could put a colleague's value under the typist's fingers.
  busy() {
    const isOpen = [...document.querySelectorAll(OPEN)].some((each) => each.checkVisibility());
    return this.typing || this.pressed || isOpen || outbox.moving().length > 0;
  }
}
