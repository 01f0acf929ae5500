// A job's screen: a page of its rows, the filters, the progress and the download.
import { clearAids, showAids } from "./aids.js";
import { byId, call, counted, element, progressInWords, reporting, request, showError, sum } from "./common.js";
import { RowView } from "./row.js";

const POLL_MS = 1000;
const QUICK_POLL_MS = 250;
// After a reload, so many rows show above the current one.
const ROWS_ABOVE = 3;
// Rows are fetched a page at a time, and those far from the current one are dropped again.
const MOST_ROWS = 200;
const isNarrow = matchMedia("(max-width: 60rem)");
const aidsRow = element("tr", element("td", [], { colSpan: 4 }), { id: "aids-row" });
let job = null;
let views = new Map();
let current = null;
let timer = null;
let loads = 0;

const host = {
  focused(view) {
    if (view === current) return;
    history.replaceState(null, "", `#${new URLSearchParams({ job: job.id, row: view.data.number })}`);
    const top = view.node.getBoundingClientRect().top;
    current?.node.classList.remove("current");
    (current = view).node.classList.add("current");
    placeAids();
    scrollBy(0, view.node.getBoundingClientRect().top - top); // the row stays where it was clicked
    showAids(view);
  },
  changed: (view) => view === current && showAids(view),
  saved(view, progress) {
    if (view.job !== job) return;
    showStatus({ progress });
    if (byId("error").dataset.row === String(view.data.number)) showError((byId("error").dataset.row = ""));
  },
  // The row may be out of sight by now, so the message at the top of the window names it.
  failed(view) {
    if (view === current && view.node.isConnected) return;
    showError(`Row ${view.data.number}: ${view.notice.firstChild.textContent}`);
    byId("error").dataset.row = view.data.number;
  },
  confirmed(view) {
    if (view !== current) return;
    poll(QUICK_POLL_MS);
    move(1, (other) => other.data.state !== "confirmed").catch((error) => showError(error.message));
  },
};

export async function openJob(id, number) {
  const path = `api/jobs/${encodeURIComponent(id)}`;
  const opened = (job = { id, path });
  byId("filters").reset();
  await call(`${path}/refresh`, { method: "POST" });
  if (job !== opened) return;
  await load({ start: Math.max(number - ROWS_ABOVE, 0) });
  (views.get(number) ?? views.values().find((view) => view.data.state !== "confirmed"))?.focus();
}

export function closeJob() {
  clearTimeout(timer);
  clearRows();
  job = null;
}

function clearRows() {
  for (const view of views.values()) if (view.isDirty) view.save();
  [views, current] = [new Map(), null];
  placeAids();
  clearAids();
  byId("rows").replaceChildren();
}

// With a `step`, the rows are added after or before those that are shown. Without one they replace them.
async function load(place, step = 0) {
  const [own, turn] = [job, ++loads];
  const states = byId("state").value.split(" ").filter(Boolean).map((state) => ["state", state]);
  const query = [...Object.entries({ ...place, warned: byId("warned").checked, containing: byId("search").value }), ...states];
  if (!step) await Promise.all(views.values().map((view) => view.save()));
  const answer = await call(`${own.path}/rows`, { query });
  if (own !== job || turn !== loads) return;
  showStatus({ ...answer, revision: step ? job.revision : answer.revision });
  if (!step) clearRows();
  const added = answer.page.map((data) => new RowView(job, data, host));
  const all = step < 0 ? [...added, ...views.values()] : [...views.values(), ...added];
  const dropped = step < 0 ? all.slice(MOST_ROWS) : all.slice(0, -MOST_ROWS);
  for (const view of dropped) view.node.remove();
  views = new Map(all.filter((view) => !dropped.includes(view)).map((view) => [view.data.number, view]));
  byId("rows")[step < 0 ? "prepend" : "append"](...added.map((view) => view.node));
  byId("no-rows").hidden = views.size > 0;
  if (step <= 0 || dropped.length) byId("earlier").hidden = step <= 0 && !answer.has_earlier;
  if (step >= 0 || dropped.length) byId("later").hidden = step >= 0 && !answer.has_later;
  byId("editor").hidden = false;
  poll(QUICK_POLL_MS);
  return added;
}

const firstNumber = () => Math.min(2 ** 31, ...views.keys());
const lastNumber = () => Math.max(0, ...views.keys());
const turnPage = (step) => load(step > 0 ? { start: lastNumber() + 1 } : { start: firstNumber(), backwards: true }, step);

async function move(step, isWanted = () => true) {
  for (let from = current?.data.number ?? 0; job; ) {
    const ordered = step > 0 ? [...views.values()] : [...views.values()].reverse();
    const next = ordered.find((view) => (view.data.number - from) * step > 0 && isWanted(view));
    if (next) return next.focus();
    if (byId(step > 0 ? "later" : "earlier").hidden) return;
    if (!(await turnPage(step))) return;
  }
}

function poll(wait) {
  const own = job;
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const turn = loads;
    const query = { since: own.revision, first: firstNumber(), last: lastNumber() };
    const answer = document.hidden ? null : await call(`${own.path}/changes`, { query }).catch((error) => error);
    if (own !== job) return;
    if (answer?.status === 404) return showError(answer.message);
    if (answer?.page && turn === loads) {
      showStatus(answer);
      for (const data of answer.page) views.get(data.number)?.update(data);
    }
    poll(answer?.page && job.progress.to_draft && !job.fault ? QUICK_POLL_MS : POLL_MS);
  }, wait);
}

function showStatus(status) {
  const { name, languages, progress, notes, fault, has_engine, is_project } = Object.assign(job, status);
  const drafting = progress.to_draft > 0 && (fault ? `Drafting has stopped: ${fault}` : has_engine ? `${counted(progress.to_draft, "row")} still to draft.` : "The engine is being prepared.");
  byId("job-name").textContent = name;
  byId("languages").textContent = languages.replace("|", " → ");
  Object.assign(byId("done"), { max: sum(progress.words) || 1, value: progress.words.confirmed });
  byId("progress").textContent = `${progressInWords(progress)}. ${drafting || ""}`;
  byId("job-notes").textContent = notes.join(" ");
  byId("warned-count").textContent = `(${progress.warned})`;
  byId("downloads").hidden = is_project;
}

// On a narrow screen the panel follows the current row. On a wide one it stays in view beside the table.
function placeAids() {
  const aids = byId("aids");
  if (isNarrow.matches && current) {
    current.node.after(aidsRow);
    aidsRow.firstChild.append(aids);
  } else {
    byId("beside").append(aids);
    aidsRow.remove();
  }
}

async function download(as_tmx) {
  await Promise.all(views.values().map((view) => view.save()));
  const unsaved = views.values().find((view) => view.isDirty);
  if (unsaved) throw new Error(`Row ${unsaved.data.number} is not saved, so the download would lack your edit.`);
  const { waiting } = job.progress.rows;
  if (waiting && !confirm(`${counted(waiting, "row")} not drafted yet will stay untranslated. Download now?`)) return;
  const response = await request(`${job.path}/download`, { query: { as_tmx } });
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const link = element("a", [], { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

isNarrow.onchange = placeAids;
byId("filters").onsubmit = (event) => event.preventDefault();
byId("state").onchange = byId("warned").onchange = byId("search").oninput = reporting(() => load({ start: 0 }));
byId("later").onclick = reporting(async () => (await turnPage(1))?.at(0)?.focus());
byId("earlier").onclick = reporting(async () => (await turnPage(-1))?.at(-1)?.focus());
byId("download").onclick = reporting(() => download(false));
byId("download-tmx").onclick = reporting(() => download(true));
byId("editor").onkeydown = (event) => {
  const step = event.altKey && { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.target.nodeName === "SELECT") return;
  event.preventDefault();
  reporting(() => move(step))();
};
