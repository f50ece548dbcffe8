// Comforts alone: every page works without this file. It swaps in parts of the pages that the
// server makes, and builds no markup itself.
"use strict";

const byId = (id) => document.getElementById(id);
const form = byId("form");

async function fetchPage(address, options) {
  const response = await fetch(address, options);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Puts a part of another page in the place of its namesake, keeping the focus and open folds.
function swap(page, id, focusId = document.activeElement.id) {
  const [old, fresh] = [byId(id), page.getElementById(id)];
  if (!old || !fresh) return false;
  const hadFocus = old.contains(document.activeElement);
  for (const fold of old.querySelectorAll("details[id][open]")) {
    page.getElementById(fold.id)?.setAttribute("open", "");
  }
  for (const field of fresh.querySelectorAll("[autofocus]")) field.autofocus = false;
  const scrolled = [...old.querySelectorAll("select[multiple]")].map((list) => [list.id, list.scrollTop]);
  old.replaceWith(fresh);
  for (const [list, top] of scrolled) byId(list)?.scrollTo(0, top);
  if (hadFocus) (byId(focusId) ?? fresh.querySelector("nav a, select"))?.focus();
  return true;
}

function refusesUpload(control) {
  const size = [...(control.files ?? [])].reduce((sum, file) => sum + file.size, 0);
  if (size <= Number(control.form.dataset.mostBytes)) return false;
  const message = document.createElement("p");
  message.className = "error";
  message.role = "alert";
  message.textContent = control.form.dataset.tooLarge;
  control.value = "";
  control.closest(".slot").querySelector(".error")?.remove();
  control.closest(".ways").before(message);
  return true;
}

let latestRefresh = 0;

// Has the server read the chosen data, and shows what they hold.
async function refresh(button) {
  const turn = ++latestRefresh;
  const body = new FormData(form, button);
  body.set("refresh", "");
  form.ariaBusy = "true";
  byId("status").textContent = "Reading…";
  const page = await fetchPage(form.action, { method: "POST", body }).catch(() => null);
  if (turn !== latestRefresh) return;
  const fresh = page?.getElementById("form");
  if (fresh) {
    // The user's first file clears the example's options.
    if (!form.elements["own-data"] && fresh.elements["own-data"]) swap(page, "options");
    for (const list of page.querySelectorAll("[data-follows]")) swap(page, list.id);
    for (const id of ["data", "heading", "about"]) swap(page, id, button?.dataset.then);
    form.action = form.querySelector(".submit a").href = fresh.getAttribute("action");
  }
  const failure = page?.querySelector("[role=alert]")?.textContent ?? "The workbench has stopped.";
  byId("status").textContent = fresh ? "" : failure;
  form.ariaBusy = "false";
}

form?.addEventListener("change", ({ target }) => {
  byId("stale")?.removeAttribute("hidden");
  // The answer under way knows nothing of this change, and would undo it.
  const overtakes = form.ariaBusy === "true" && target.closest("#data");
  if ((overtakes || target.matches("[data-refreshes]")) && !refusesUpload(target)) refresh();
});

form?.addEventListener("submit", (event) => {
  if (event.submitter?.name) {
    event.preventDefault();
    refresh(event.submitter);
  } else {
    byId("status").textContent = "Computing…";
  }
});

window.addEventListener("pageshow", () => byId("status")?.replaceChildren());

// Turns a table's page or shows another chart, and leaves the rest of the page as it is.
async function follow(event, address) {
  const id = event.target.closest("[data-swaps]").dataset.swaps;
  event.preventDefault();
  const page = await fetchPage(address).catch(() => null);
  if (!page || !swap(page, id)) location.assign(address);
}

document.addEventListener("submit", (event) => {
  if (!event.target.closest("[data-swaps]")) return;
  const address = new URL(event.target.action);
  address.search = new URLSearchParams(new FormData(event.target));
  follow(event, address);
});

document.addEventListener("click", async (event) => {
  const { target } = event;
  if (target.matches("[data-swaps] a") && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    follow(event, target.href);
  } else if (target.matches("[data-print]")) {
    window.print();
  } else if (target.matches("[data-copies]")) {
    await navigator.clipboard.writeText(byId(target.dataset.copies).textContent);
    target.textContent = "Copied";
    setTimeout(() => (target.textContent = "Copy"), 1500);
  }
});

async function watch(address) {
  for (;;) {
    const response = await fetch(address);
    const state = response.ok ? await response.json() : { finished: true };
    if (state.finished) return location.reload();
    if (byId("activity").textContent !== state.activity) byId("activity").textContent = state.activity;
    if (state.share) byId("progress").value = state.share;
  }
}

const working = document.querySelector("[data-progress]");
if (working) {
  watch(working.dataset.progress).catch(() => {
    byId("activity").textContent = "The workbench has stopped.";
  });
}
