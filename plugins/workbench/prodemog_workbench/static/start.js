// Dropping or pasting a file on the home page, and searching a list of methods.
"use strict";

const drop = byId("drop");

function send(files) {
  const control = byId("upload-start");
  if (files) control.files = files;
  if (control.files.length && !refusesUpload(control)) drop.requestSubmit();
}

if (drop) {
  byId("upload-start").addEventListener("change", () => send());
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    send(event.dataTransfer.files);
  });
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (target.matches("input, textarea")) return;
    // A spreadsheet puts a picture of its cells beside their text.
    byId("paste-start").value = clipboardData.getData("text");
    if (byId("paste-start").value.trim().includes("\n")) drop.requestSubmit();
    else send(clipboardData.files);
  });
}

const finder = byId("find");

// Hides the lines that lack a word, and marks the best of the others: by name, or else by title.
function narrow() {
  const words = finder.value.toLowerCase().split(/\s+/).filter(Boolean);
  const within = byId(finder.dataset.finds);
  const lines = [...within.querySelectorAll("[data-words]")];
  const has = (text) => words.every((word) => text.includes(word));
  for (const line of lines) line.hidden = !has(line.dataset.words);
  for (const part of within.querySelectorAll("section, .shelf")) {
    part.hidden = words.length > 0 && !part.querySelector("[data-words]:not([hidden])");
  }
  const shown = lines.filter((line) => !line.hidden);
  const best =
    shown.find((line) => line.dataset.names.split(" ").includes(words.join("-"))) ??
    shown.find((line) => has(line.dataset.title)) ??
    shown[0];
  for (const line of lines) line.classList.toggle("best", words.length > 0 && line === best);
  const pick = words.length ? best?.querySelector("a, button") : null;
  const found = pick ? `${shown.length} found. Enter: ${pick.textContent}` : "None found.";
  byId("found").textContent = words.length ? found : "";
  return pick;
}

finder?.addEventListener("input", narrow);

document.addEventListener("keydown", (event) => {
  if (event.target === finder && event.key === "Enter") {
    const pick = narrow();
    if (!pick) return;
    event.preventDefault();
    // A family's form opens on the member that was named.
    const name = finder.value.trim().toLowerCase().replace(/\s+/g, "-");
    if (pick.closest("li").dataset.names.split(" ").includes(name)) {
      if (pick.href) pick.pathname = pick.pathname.replace(/[^/]+$/, name);
      else pick.value = pick.value.replace(/\S+$/, name);
    }
    pick.click();
  } else if (finder && event.key === "/" && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    finder.focus();
  }
});
