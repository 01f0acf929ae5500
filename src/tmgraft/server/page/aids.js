// The panel beside the current row: its comment, warnings, draft, terms and matches.
import { MODES, button, byId, call, element, percent, reporting } from "./common.js";
import { signature } from "./field.js";
import { warningList } from "./row.js";

const ORIGINS = { tm: "copied from a stored translation", smt: "put together by the engine", glossary: "a term" };
const CHANGES = { equal: "span", delete: "del", insert: "ins" };
const text = (children, className = "") => element("p", children, { className: `text ${className}`, dir: "auto" });
const quiet = (children) => element("p", children, { className: "quiet" });
const part = (id, title, ...children) => element("div", [element("h3", title), children.flat()], { id });
let asked = "";
let found = null;

export function clearAids() {
  [asked, found] = ["", null];
  byId("aids").replaceChildren();
}

export async function showAids(view) {
  const { job, data } = view;
  const key = JSON.stringify([job.id, data.number, job.has_engine, job.progress.rows.confirmed, data.fields[0].draft?.text]);
  if (key === asked) return draw(view);
  [asked, found] = [key, null];
  draw(view);
  const answer = await call(`api/jobs/${job.id}/rows/${data.number}/aids`).catch((error) => ({ error: error.message }));
  if (key !== asked) return;
  found = answer;
  draw(view);
}

function draw(view) {
  const { data } = view;
  const place = [data.key, data.line > 0 && `${data.file}, line ${data.line}`, data.limit && `at most ${data.limit.join(" ")}`];
  const parts = [
    part("about", `Row ${data.number}`, data.comment && text(data.comment, "comment"), quiet(place.filter(Boolean).join(" · "))),
    data.warnings.length > 0 && part("warnings", "Warnings", warningList(data.warnings, data.fields)),
    data.fields[0].draft && draftPart(view),
    found?.terms?.length > 0 && part("terms", "Terms", found.terms.map((term) => termLine(view, term))),
    found && part("matches", "Matches", found.error ? quiet(found.error) : matchLines(view, found.matches)),
    found?.matches?.length > 0 && treesPart(view),
  ];
  byId("aids").replaceChildren(...parts.filter(Boolean));
}

function draftPart(view) {
  const drafts = view.data.fields.map((one) => one.draft);
  const isShown = view.data.fields.every((one) => signature(one.text) === signature(one.draft.parts));
  const origins = new Set(drafts.flatMap((one) => one.spans.map((span) => span.origin)));
  return part(
    "draft",
    "The engine's draft",
    drafts.map((one) => text(markedOrigins(one))),
    quiet([...origins].flatMap((origin) => [element("span", ORIGINS[origin], { className: origin }), " "])),
    quiet(`It comes from ${MODES[drafts[0].mode] ?? `the mode ${drafts[0].mode}`}. About ${percent(drafts[0].confidence)} of it is expected to need no editing.`),
    !isShown && button("Use the draft", () => view.replace(drafts.map((one) => one.parts)), { id: "use-draft" }),
  );
}

function markedOrigins({ text: whole, spans }) {
  const characters = [...whole]; // offsets count code points
  const stretch = (start, stop) => characters.slice(start, stop).join("");
  const marked = spans.flatMap(({ start, stop, origin }, n) => [
    stretch(spans[n - 1]?.stop ?? 0, start),
    element("span", stretch(start, stop), { className: origin, title: ORIGINS[origin] }),
  ]);
  return [...marked, stretch(spans.at(-1)?.stop ?? 0)];
}

function termLine(view, { source, target, origin }) {
  const use = button(target, () => view.insert([target]), { dir: "auto", title: "Insert it", onmousedown: (event) => event.preventDefault() });
  const from = element("span", origin === "glossary" ? " from the glossary" : " as you corrected it", { className: "quiet" });
  return element("p", [element("bdi", source), " → ", use, from]);
}

function matchLines(view, matches) {
  if (!matches.length) return quiet("Nothing in the memory is at least 50% alike.");
  const line = ({ score, differences, target, parts, is_correction }) => {
    const use = () => view.replace(view.fields.map((field) => field === view.field && parts));
    const head = [element("b", percent(score / 100)), is_correction ? " confirmed since the build " : " from the memory ", button("Use", use)];
    const source = text(differences.map((one) => element(CHANGES[one.change], one.text)));
    return element("div", [quiet(head), source, text(target)], { className: "match" });
  };
  return [...matches.map(line), quiet([element("del", "only in the match"), " ", element("ins", "only in this row")])];
}

// The server draws the trees, and escapes their words.
function treesPart({ job, data }) {
  const place = element("div");
  const details = element("details", [element("summary", "Linked trees of the best match"), place], { id: "trees" });
  details.ontoggle = reporting(async () => {
    const segment = data.fields.at(-1).source.map((one) => (one.tag == null ? (one.code ?? one) : "")).join("");
    const { trees } = await call("api/explain", { method: "POST", body: { segment }, query: { langpair: job.languages } });
    const captions = ["This source (above) and the match", "The match (above) and its translation"];
    const figure = (svg, n) => element("figure", [element("figcaption", captions[n]), element("div", [], { innerHTML: svg })]);
    place.replaceChildren(quiet(trees.length ? "Nodes with the same number are linked." : "This row has none."), ...trees.map(figure));
  });
  return details;
}
