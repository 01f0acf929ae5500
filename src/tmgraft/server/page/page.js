// Users' text reaches the page only as text nodes. The trees come from the server with their words escaped.
const byId = (id) => document.getElementById(id);
const percent = (share) => `${Math.floor(share * 100 + 1e-6)}%`;
const ORIGINS = { tm: "from the memory", smt: "from the statistical models", glossary: "from the glossary" };
let shown = null;

function element(name, children, properties = {}) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...[children].flat());
  return node;
}

async function call(path, body, method = body ? "POST" : "GET") {
  const url = new URL(path, location.href);
  if (byId("pair").value) url.searchParams.set("langpair", byId("pair").value);
  const isFile = body instanceof File;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  if (byId("key").value) headers.Authorization = `Bearer ${byId("key").value}`;
  const response = await fetch(url, { method, headers, body: isFile ? body : JSON.stringify(body) });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function reporting(action) {
  return async (event) => {
    event?.preventDefault();
    byId("error").hidden = true;
    try {
      await action(event);
    } catch (error) {
      byId("error").textContent = error instanceof TypeError ? "The server does not answer." : error.message;
      byId("error").hidden = false;
    }
  };
}

function markedSpans(record) {
  const within = (parts, place) => parts.find((part) => part.start <= place && place < part.stop);
  const characters = [...record.text]; // offsets count code points
  const edges = [...record.spans, ...record.warnings].flatMap((part) => (part.stop ? [part.start, part.stop] : []));
  const cuts = [...new Set([0, ...edges, characters.length])].sort((one, other) => one - other);
  return cuts.slice(1).map((stop, index) => {
    const start = cuts[index];
    const [span, warning] = [within(record.spans, start), within(record.warnings, start)];
    let node = characters.slice(start, stop).join("");
    if (warning) node = element("mark", node, { title: warning.message });
    return span ? element("span", node, { className: span.origin, title: ORIGINS[span.origin] }) : node;
  });
}

function warningItems(record) {
  return record.warnings.map((warning) => element("li", [element("b", warning.kind), " ", warning.message]));
}

async function show(record) {
  const { differences, trees } = await call("api/explain", { segment: record.source });
  if (record.error) throw new Error(record.error);
  shown = record;
  byId("translation").replaceChildren(...markedSpans(record));
  byId("warnings").replaceChildren(...warningItems(record));
  byId("meter").value = record.confidence;
  byId("confidence").textContent = percent(record.confidence);
  byId("correction").value = record.translation;
  byId("saved").textContent = "";
  byId("score").textContent = record.match ? percent(record.fms / 100) : "none";
  const names = { equal: "span", delete: "del", insert: "ins" };
  const marked = differences.map((part) => element(names[part.change], part.text));
  byId("differences").replaceChildren(...(marked.length ? marked : [record.match?.source ?? ""]));
  byId("match-target").textContent = record.match?.target ?? "";
  byId("trees").hidden = !trees.length;
  byId("trees").querySelectorAll("figure div").forEach((place, index) => (place.innerHTML = trees[index] ?? ""));
  byId("result").hidden = false;
}

async function translate(segment) {
  const [record] = await call("api/translate", { segments: [segment], mode: byId("mode").value });
  await show(record);
}

async function translateFile(file) {
  if (!file) return;
  const query = { name: file.name, mode: byId("mode").value, min_confidence: (byId("least").value || 0) / 100 };
  const answer = await call(`api/document?${new URLSearchParams(query)}`, file);
  const rows = answer.segments.map((record) => {
    const open = reporting(() => translate((byId("source").value = record.source)));
    const draft = record.filled === false ? [element("i", "left unfilled")] : markedSpans(record);
    const warnings = element("ul", warningItems(record), { className: "warnings" });
    const cells = [element("button", record.source, { onclick: open }), [...draft, warnings]];
    const scores = [percent(record.fms / 100), percent(record.confidence)];
    return element("tr", [...cells, ...scores].map((cell) => element("td", cell, { dir: "auto" })));
  });
  byId("rows").replaceChildren(...rows);
  const notes = Object.entries(answer.notes).map(([what, count]) => `; ${what}: ${count}`);
  byId("document-title").textContent = `${file.name}: ${rows.length} segments translated${notes.join("")}`;
  byId("summary").textContent = answer.summary.join("\n");
  URL.revokeObjectURL(byId("download").href);
  byId("download").href = URL.createObjectURL(new Blob([Uint8Array.from(atob(answer.file), (c) => c.charCodeAt(0))]));
  byId("download").download = `translated-${file.name.replace(/\.gz$/, "")}`;
  byId("document").hidden = false;
}

async function listCorrections() {
  const containing = byId("containing").value;
  const { count, corrections } = await call(`api/corrections?${new URLSearchParams({ containing })}`);
  if (containing !== byId("containing").value) return;
  const rows = corrections.map((one) => {
    const withdraw = reporting(async () => {
      await call(`api/corrections/${one.id}`, undefined, "DELETE");
      await listCorrections();
    });
    const cells = [one.source, one.translation, element("button", "Withdraw", { onclick: withdraw })];
    return element("tr", cells.map((cell) => element("td", cell, { dir: "auto" })));
  });
  byId("correction-rows").replaceChildren(...rows);
  byId("correction-count").textContent = count > rows.length ? `the newest ${rows.length} of ${count}` : `${count} found`;
}

function choosePair(engines) {
  const engine = engines[byId("pair").selectedIndex];
  byId("languages").textContent = `${engine.source} → ${engine.target}`;
  byId("mode").replaceChildren(...engine.modes.map((mode) => element("option", mode, { selected: mode === engine.default_mode })));
  byId("result").hidden = byId("document").hidden = true;
  byId("corrections").open = false;
}

byId("corrections").ontoggle = reporting(() => byId("corrections").open && listCorrections());
byId("containing").oninput = reporting(listCorrections);
byId("ask").onsubmit = reporting(() => translate(byId("source").value));
byId("correct").onsubmit = reporting(async () => {
  await call("api/corrections", { source: shown.source, translation: byId("correction").value });
  await translate(shown.source);
  byId("saved").textContent = "Saved. Its wording is used from now on.";
  if (byId("corrections").open) await listCorrections();
});
byId("source").onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  byId("ask").requestSubmit();
};
byId("file").onchange = reporting((event) => translateFile(event.target.files[0]));
document.ondragover = (event) => event.preventDefault();
document.ondrop = reporting((event) => translateFile(event.dataTransfer.files[0]));

reporting(async () => {
  const health = await call("health");
  const pairs = health.engines.map((one) => element("option", `${one.source} → ${one.target}`, { value: `${one.source}|${one.target}` }));
  byId("pair").append(...pairs);
  byId("pair-field").hidden = pairs.length < 2;
  (byId("pair").onchange = () => choosePair(health.engines))();
  byId("key-field").hidden = !health.needs_key;
})();
