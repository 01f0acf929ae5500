// The first screen: starting a job, the jobs that are kept, and the corrections.
import { MODES, button, byId, call, element, progressInWords, reporting } from "./common.js";

let engines = [];
const langpair = () => ({ langpair: byId("pair").value });
const linkTo = (id, label) => element("a", label, { href: `#${new URLSearchParams({ job: id })}`, dir: "auto" });

export function setUpHome(served) {
  engines = served;
  const pairs = engines.map((one) => element("option", `${one.source} → ${one.target}`, { value: `${one.source}|${one.target}` }));
  byId("pair").replaceChildren(...pairs);
  byId("pair-field").hidden = pairs.length < 2;
}

export async function showHome() {
  const { jobs, project, is_project } = await call("api/jobs");
  byId("project-languages").replaceChildren(...project.map((one) => element("li", linkTo(one.id, languageName(one.language)))));
  byId("project").hidden = !is_project;
  byId("new").hidden = byId("kept").hidden = byId("memory").hidden = is_project;
  byId("jobs").replaceChildren(...jobs.map(jobRow));
  byId("no-jobs").hidden = jobs.length > 0;
  byId("home").hidden = false;
  byId("languages").textContent = "";
  if (!is_project) choosePair();
}

function choosePair() {
  const engine = engines[byId("pair").selectedIndex];
  const option = (mode) =>
    element("option", MODES[mode] ? `${MODES[mode]} (${mode})` : mode, { value: mode, selected: mode === engine.default_mode });
  byId("languages").textContent = `${engine.source} → ${engine.target}`;
  byId("mode").replaceChildren(...engine.modes.map(option));
  byId("corrections").open = false;
}

function jobRow(job) {
  const remove = reporting(async () => {
    if (!confirm(`Delete ${job.name} with its edits? The corrections that you confirmed in it stay.`)) return;
    await call(`api/jobs/${job.id}`, { method: "DELETE" });
    await showHome();
  });
  const started = `${job.languages.replace("|", " → ")}, started ${new Date(job.created).toLocaleString()}`;
  const cells = [
    [linkTo(job.id, job.name), element("div", started, { className: "quiet" })],
    progressInWords(job.progress),
    button("Delete", remove, { ariaLabel: `Delete ${job.name}` }),
  ];
  return element("tr", cells.map((cell) => element("td", cell)));
}

async function start(name, body) {
  byId("translate").disabled = true;
  try {
    const job = await call("api/jobs", { method: "POST", body, query: { name, mode: byId("mode").value, ...langpair() } });
    byId("source").value = "";
    location.hash = new URLSearchParams({ job: job.id });
  } finally {
    byId("translate").disabled = false;
    byId("file").value = "";
  }
}

async function listCorrections() {
  const containing = byId("containing").value;
  const { count, corrections } = await call("api/corrections", { query: { containing, ...langpair() } });
  if (containing !== byId("containing").value) return;
  byId("correction-rows").replaceChildren(...corrections.map(correctionRow));
  byId("correction-count").textContent = count > corrections.length ? `the newest ${corrections.length} of ${count}` : `${count} found`;
}

// A withdrawn correction keeps its place, so that a second click cannot reach another one.
function correctionRow({ id, source, translation }) {
  const change = (isWithdrawn, path, options) =>
    reporting(async (event) => {
      if (event.detail > 1 || row.inert) return;
      row.inert = true;
      await call(path, { ...options, query: langpair() }).finally(() => (row.inert = false));
      row.classList.toggle("withdrawn", isWithdrawn);
      [withdraw.hidden, undo.hidden] = [isWithdrawn, !isWithdrawn];
      (isWithdrawn ? undo : withdraw).focus();
    });
  const withdraw = button("Withdraw", change(true, `api/corrections/${id}`, { method: "DELETE" }), { className: "withdraw" });
  const restore = change(false, "api/corrections", { method: "POST", body: { source, translation } });
  const undo = button("Undo", restore, { className: "undo", hidden: true });
  const row = element("tr", [source, translation, [withdraw, undo]].map((cell) => element("td", cell, { dir: "auto" })));
  return row;
}

const startFile = (file) => file && start(file.name, file);
byId("pair").onchange = choosePair;
byId("ask").onsubmit = reporting(() => start("Pasted text.txt", new Blob([byId("source").value])));
byId("source").onkeydown = (event) => event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || byId("ask").requestSubmit();
byId("file").onchange = reporting((event) => startFile(event.target.files[0]));
byId("home").ondragover = (event) => event.preventDefault();
byId("home").ondrop = reporting((event) => startFile(event.dataTransfer.files[0]));
byId("corrections").ontoggle = reporting(() => byId("corrections").open && listCorrections());
byId("containing").oninput = reporting(listCorrections);

// A locale file may have a code that is no BCP 47 tag, such as sr@latin.
function languageName(code) {
  try {
    const name = new Intl.DisplayNames("en", { type: "language", fallback: "none" }).of(code.replaceAll("_", "-"));
    return name ? `${name} (${code})` : code;
  } catch {
    return code;
  }
}
