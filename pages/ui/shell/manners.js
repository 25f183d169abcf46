// Where Streamlit's own behaviour would mislead. This file goes before watch.js.

const ESCAPED = /\\([!-/:-@[-`{-~])/g; // as text.plain leaves a mark that Markdown would act on
const PAGE_LINKS = '[data-testid="stSidebarNavLink"], [data-testid="stPageLink-NavLink"]';
const place = (address) => {
  const { pathname, searchParams } = new URL(address, location.href);
  return { pathname, study: searchParams.get("study") };
};

// Each change of the address is a step for Back. Only another page, or another study that was chosen, should be one.
function keepBackShort() {
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const [from, to] = [place(location.href), place(address)];
    const isSameStudy = !from.study || !to.study || from.study === to.study;
    if (from.pathname === to.pathname && isSameStudy) history.replaceState(state, title, address);
    else push(state, title, address);
  };
  // The first address got its study before this script ran, so the bare one is a step that shows nothing new.
  addEventListener("popstate", () => place(location.href).study || history.back());
}

// Until the address has followed a link, any other message would name the old page, and undo or blank the new one.
// kit/component.js holds back every component's messages for that long.
async function noticeLink(event) {
  const link = event.target.closest?.(PAGE_LINKS);
  const left = location.pathname;
  if (!link || link.pathname === left) return;
  window.forewarnLeaving = waitWhile(() => location.pathname === left, OVERDUE);
  await window.forewarnLeaving;
  window.forewarnLeaving = null;
}

// It asks "Are you connected to the internet?", and blocks the page. The banner in watch.js says what is true.
function closeConnectionDialog() {
  for (const dialog of document.querySelectorAll('[data-testid="stDialog"] [role="dialog"]')) {
    if (dialog.querySelector("h2")?.textContent === "Connection error") dialog.querySelector('[aria-label="Close"]')?.click();
  }
}

function mindManners() {
  keepBackShort();
  document.addEventListener("click", noticeLink, true);
  new MutationObserver(closeConnectionDialog).observe(document.body, { childList: true });
  const attributeFilter = ["data-test-script-state", "aria-label"];
  new MutationObserver(unescapeLabels).observe(document.body, { attributeFilter, subtree: true });
}

// Streamlit gives a screen reader a label's Markdown, backslashes and all.
function unescapeLabels() {
  for (const control of document.querySelectorAll('[aria-label*="\\\\"]:not(.fw-figure)')) {
    if (control.ariaLabel !== control.unescaped) control.ariaLabel = control.unescaped = control.ariaLabel.replace(ESCAPED, "$1");
  }
}
