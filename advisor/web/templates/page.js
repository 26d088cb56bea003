// Conveniences only: every step also works as a plain form.
"use strict";
const byId = (id) => document.getElementById(id);

// A dropped folder's files, each named by its path within it. It stops once there are too many.
async function gather(entry, found, most) {
  if (entry.isFile) {
    const file = await new Promise((...ends) => entry.file(...ends));
    return found.push(new File([file], entry.fullPath.slice(1)));
  }
  const reader = entry.createReader();
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const own of some) {
      if (found.length > most) return;
      if (!own.name.startsWith(".")) await gather(own, found, most);
    }
  }
}

function receiveFiles(form) {
  const files = byId("files"), drop = byId("drop");
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    drop.classList.add("over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("over"));
  document.addEventListener("drop", async (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    drop.classList.remove("over");
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    const found = [], chosen = new DataTransfer();
    // The items are gone after the first wait, so they are all taken now.
    for (const [entry, file] of items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()])) {
      if (entry?.isDirectory) await gather(entry, found, Number(form.dataset.mostFiles));
      else found.push(file);
    }
    for (const file of found) chosen.items.add(file);
    files.files = chosen.files;
    byId("folder").value = "";
    form.requestSubmit();
  });
  form.addEventListener("submit", (event) => {
    const every = [...files.files, ...byId("folder").files];
    const size = every.reduce((sum, file) => sum + file.size, byId("pasted").value.length);
    const tooMuch = size > Number(form.dataset.most) || every.length > Number(form.dataset.mostFiles);
    byId("file-problem").textContent = tooMuch ? form.dataset.tooMuch : "";
    byId("sending").textContent = tooMuch ? "" : "Sending…";
    if (tooMuch) event.preventDefault();
  });
  window.addEventListener("pageshow", () => (byId("sending").textContent = ""));
}

// A cancelled job counts as done, and a reload would overtake the cancelling and start it again.
let leaving = false;
window.addEventListener("submit", () => (leaving = true));

async function followWork(status) {
  try {
    const job = await (await fetch(status.dataset.from)).json();
    if (leaving) return;
    if (job.done) {
      status.textContent = "Done.";
      return location.reload();
    }
    if (status.textContent !== job.status) status.textContent = job.status;
    setTimeout(followWork, 300, status);
  } catch {
    status.textContent = "The advisor has stopped. Start it again with: advisor serve";
  }
}

function moveWarmUp(slider) {
  let timer;
  slider.hidden = false;
  slider.addEventListener("input", () => {
    clearTimeout(timer);
    byId("cut").value = slider.value;
  });
  slider.addEventListener("change", () => {
    // Arrow keys come in bursts, and each is a change.
    timer = setTimeout(() => {
      sessionStorage.setItem("sliding", "yes");
      slider.form.requestSubmit();
    }, 600);
  });
  window.addEventListener("load", () => {
    if (sessionStorage.getItem("sliding")) slider.focus({ preventScroll: true });
    sessionStorage.removeItem("sliding");
  });
}

function openReason() {
  const summary = byId(location.hash.slice(1));
  if (summary?.tagName === "SUMMARY") summary.parentElement.open = true;
}

if (byId("data")) receiveFiles(byId("data"));
if (byId("status")) followWork(byId("status"));
if (byId("slider")) moveWarmUp(byId("slider"));
window.addEventListener("hashchange", openReason);
openReason();
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(byId(button.dataset.copy).textContent.trim());
    button.textContent = "Copied";
  });
}
