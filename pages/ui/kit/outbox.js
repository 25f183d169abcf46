// The one way that an edit leaves the browser. It is kept, and sent again, until the server says that it is stored.
// outbox.py is the other end. This file is put before the script of every component that edits.

const OVERDUE = 3000; // ms without an answer, after which a message is taken to be lost
const PATIENCE = 15000; // ms for which a running page may hold up a message, or a message a click
const PAUSE = 200; // ms at most, for which letters wait for a preview to be drawn
const MOST_TRIES = 3; // answers that took nothing, after which a letter waits for its part of the page to come back
const KEPT_AS = "forewarn-outbox";
const CONTROLS = 'a[href], button, label, summary, [role="tab"], [role="option"], [role="menuitem"]';

const token = () => Math.random().toString(36).slice(2);
const appState = (name) => document.querySelector('[data-testid="stApp"]')?.getAttribute(`data-test-${name}-state`);
const deletes = (control) => control.querySelector('[data-testid="stIconMaterial"]')?.textContent === "delete";

async function waitWhile(condition, longest) {
  const until = performance.now() + longest;
  while (condition() && performance.now() < until) await new Promise((done) => setTimeout(done, 25));
}

class Outbox {
  constructor() {
    this.letters = restoredLetters();
    this.count = Math.max(0, ...this.letters.map((letter) => letter.number));
    this.senders = new Map();
    this.parts = new Set(); // the components on screen
    this.sent = null; // the message that has had no answer yet
    this.sentAt = -Infinity;
    this.enteredAt = -Infinity; // of the last entry that Streamlit reports itself
    this.onchange = () => {};
    for (const kind of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
      addEventListener(kind, (event) => this.holdClick(event), true);
    }
    addEventListener("beforeunload", (event) => this.hasUnsaved() && event.preventDefault());
    const attributeFilter = ["data-test-script-state", "data-test-connection-state"];
    new MutationObserver(() => this.noticeRun()).observe(document.body, { attributeFilter, subtree: true });
    setInterval(() => this.send(), 500);
  }

  // `part` has `to`, `scope`, `study` and `title`. One in a form has a `courier` too: a whole rerun would close the form.
  post(part, kind, body) {
    const { to, scope, study, title } = part;
    const address = JSON.stringify([study, to, scope]);
    if (!this.senders.has(address)) this.senders.set(address, token() + token());
    const sender = this.senders.get(address);
    const letter = { sender, number: ++this.count, study, to, scope, kind, body, title, session: this.session, tries: 0 };
    letter.takenIn = null; // or it would count as taken until the session is known
    letter.inForm = Boolean(part.courier);
    letter.catches_up = !letter.inForm && kind === "cells" && body.rows.some((row) => row.key === null);
    this.letters.push(letter);
    this.changed();
    this.send();
    return letter;
  }

  // A component calls this each time it is drawn. It gets back the letters whose effect its data does not show yet.
  arrive(part, answer, known) {
    for (const each of this.parts) if (!each.root.isConnected) this.parts.delete(each);
    this.parts.add(part);
    const study = (letter) => answer.copies[letter.study] ?? letter.study;
    const isOurs = (letter) => letter.to === part.to && letter.scope === part.scope;
    const isShown = (letter) => letter.number <= (answer.taken[letter.sender] ?? 0);
    const isOver = (letter) => letter.dropped || (letter.stored && letter.takenIn !== answer.session);
    const letters = [...new Set([...known, ...this.letters])];
    const ours = letters.filter((letter) => isOurs(letter) && [letter.study, study(letter)].includes(part.study));
    return ours.filter((letter) => !isShown(letter) && !isOver(letter));
  }

  // `isNewRun` is false when a component is only drawn again with the data that it had.
  hear({ session, message, taken, stored, storedEarly }, isNewRun) {
    const isAnswer = this.sent?.id === message;
    if (session !== this.session) [this.session, this.sent] = [session, null];
    const waiting = this.untaken();
    for (const letter of this.letters) {
      if (letter.number <= (taken[letter.sender] ?? 0)) letter.takenIn = session;
      letter.stored = letter.number <= (stored[letter.sender] ?? 0) || storedEarly.includes(letter.number);
    }
    if (isAnswer) {
      const isFruitless = this.untaken().length === waiting.length;
      for (const letter of this.sent?.letters ?? []) {
        letter.tries = isFruitless ? letter.tries + 1 : 0;
        letter.catches_up &&= letter.tries < MOST_TRIES - 1; // or busy colleagues could hold it up for ever
      }
      this.sent = null;
    } else if (isNewRun) {
      // The user has gone somewhere else, perhaps back to where a stuck letter belongs.
      for (const letter of this.stuck()) letter.mayTryAgain = true;
    }
    this.keepOnly((letter) => !letter.stored);
    setTimeout(() => this.send());
  }

  untaken = () => this.letters.filter((letter) => letter.takenIn !== this.session);
  stuck = () => this.untaken().filter((letter) => letter.tries >= MOST_TRIES);
  moving = () => this.untaken().filter((letter) => letter.tries < MOST_TRIES);

  partFor(letter) {
    const fits = (part) => part.to === letter.to && part.scope === letter.scope && part.root.isConnected;
    return [...this.parts].find(fits);
  }

  // The rerun that a letter starts would slow both a preview's answer and its drawing.
  pause() {
    clearTimeout(this.pausing);
    this.pausing = setTimeout(this.resume, PAUSE);
  }

  resume = () => {
    clearTimeout(this.pausing);
    this.pausing = null;
    this.send();
  };

  // One message at a time, and none in mid-run: it would carry other widgets' outdated values with it.
  send() {
    const isOrphan = (letter) => letter.inForm && !this.partFor(letter);
    if (this.letters.some(isOrphan)) this.drop(this.letters.filter(isOrphan));
    const waited = performance.now() - this.sentAt;
    const first = this.moving()[0] ?? this.stuck().find((letter) => letter.mayTryAgain);
    if (!first || !this.courier || this.pausing || (this.sent && waited < OVERDUE)) return;
    if (appState("script") === "running") {
      this.heldSince ??= performance.now();
      if (performance.now() - this.heldSince < PATIENCE) return;
    }
    const goesAlong = (letter) => (first.inForm ? letter.to === first.to : !letter.inForm);
    const courier = first.inForm ? this.partFor(first).courier : this.courier;
    this.sent = { id: token(), letters: this.untaken().filter(goesAlong) };
    this.sentAt = performance.now();
    this.heldSince = null;
    for (const letter of this.sent.letters) letter.mayTryAgain = false;
    courier(structuredClone(this.sent));
  }

  expectRun() {
    this.enteredAt = performance.now();
    this.hasRunBegun = appState("script") === "running";
  }

  noticeRun() {
    this.hasRunBegun ||= appState("script") === "running";
    this.send();
  }

  drop(letters) {
    for (const letter of letters) letter.dropped = true;
    this.keepOnly((letter) => !letter.dropped);
  }

  keepOnly(wanted) {
    this.letters = this.letters.filter(wanted);
    this.changed();
  }

  changed() {
    // A reload drops a form, and the marked cells that Discard and Try again are about.
    const lasts = (letter) => !letter.inForm && !["discard", "retry"].includes(letter.kind);
    try {
      sessionStorage.setItem(KEPT_AS, JSON.stringify(this.letters.filter(lasts)));
    } catch {
      // Storage is full or turned off. The letters still go, but would not outlive a reload.
    }
    this.onchange();
  }

  hasUnsaved() {
    const isTyping = [...this.parts].some((part) => part.root.isConnected && part.isTyping());
    return isTyping || this.letters.length > 0 || Boolean(this.serverHasUnsaved);
  }

  // A click on a link, a tab or a button waits for what was typed before it. Otherwise Undo could take back the
  // wrong change, a download could miss a comment, and a table could be gone before its last edit arrived.
  holdClick(event) {
    const control = event.target.closest?.(CONTROLS);
    if (!control || !event.isTrusted) return;
    if (event.detail > 1 && deletes(control)) return event.stopImmediatePropagation(); // it would take the next item too
    const startsPress = event.type === "pointerdown" || (event.type === "click" && event.detail === 0);
    if (startsPress) {
      for (const part of this.parts) part.finish(control);
      this.isHolding = this.isUnderWay() || (this.wasUnderWay() && appState("script") === "running");
    }
    if (!this.isHolding) return;
    event.stopImmediatePropagation();
    // A list of choices closes when its box loses the focus, and the option would be gone.
    if (event.type === "mousedown" && control.role === "option") event.preventDefault();
    if (event.type !== "click") return;
    event.preventDefault();
    this.isHolding = false;
    this.clicks = (this.clicks ?? Promise.resolve()).then(() => this.clickLater(control));
  }

  // Whether something that was typed has yet to reach a run of the page. An entry that Streamlit refuses starts none.
  isUnderWay() {
    const isRunDue = !this.hasRunBegun && performance.now() - this.enteredAt < OVERDUE;
    return isRunDue || this.moving().length > 0;
  }

  wasUnderWay = () => performance.now() - Math.max(this.sentAt, this.enteredAt) < PATIENCE;

  async clickLater(control) {
    await waitWhile(() => this.isUnderWay() || appState("script") === "running", PATIENCE);
    const isSame = (other) => other.textContent === control.textContent && other.checkVisibility();
    const redrawn = control.isConnected ? control : [...document.querySelectorAll(CONTROLS)].find(isSame);
    // A switch ignores a script's click on its label.
    const target = redrawn?.control ?? redrawn;
    target?.click();
  }
}

// After a reload, what the page before it could not get stored.
function restoredLetters() {
  try {
    return JSON.parse(sessionStorage.getItem(KEPT_AS) ?? "[]").map((letter) => ({ ...letter, tries: 0, takenIn: null }));
  } catch {
    return [];
  }
}

const outbox = (window.forewarnOutbox ??= new Outbox());
