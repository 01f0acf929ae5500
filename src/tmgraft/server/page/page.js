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

async function call(path, body) {
  const isFile = body instanceof File;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  if (byId("key").value) headers.Authorization = `Bearer ${byId("key").value}`;
  const response = await fetch(path, body && { method: "POST", headers, body: isFile ? body : JSON.stringify(body) });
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
  const characters = [...record.text]; // span offsets count code points
  const nodes = [];
  let position = 0;
  for (const span of record.spans) {
    nodes.push(characters.slice(position, span.start).join(""));
    nodes.push(element("span", span.text, { className: span.origin, title: ORIGINS[span.origin] }));
    position = span.stop;
  }
  return [...nodes, characters.slice(position).join("")];
}

async function show(record) {
  const { differences, trees } = await call("api/explain", { segment: record.source });
  if (record.error) throw new Error(record.error);
  shown = record;
  byId("translation").replaceChildren(...markedSpans(record));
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
  const answer = await call(`api/document?${new URLSearchParams({ name: file.name, mode: byId("mode").value })}`, file);
  const rows = answer.segments.map((record) => {
    const open = reporting(() => translate((byId("source").value = record.source)));
    const cells = [element("button", record.source, { onclick: open }), markedSpans(record)];
    const scores = [percent(record.fms / 100), percent(record.confidence)];
    return element("tr", [...cells, ...scores].map((cell) => element("td", cell, { dir: "auto" })));
  });
  byId("rows").replaceChildren(...rows);
  const notes = Object.entries(answer.notes).map(([what, count]) => `; ${what}: ${count}`);
  byId("document-title").textContent = `${file.name}: ${rows.length} segments translated${notes.join("")}`;
  URL.revokeObjectURL(byId("download").href);
  byId("download").href = URL.createObjectURL(new Blob([Uint8Array.from(atob(answer.file), (c) => c.charCodeAt(0))]));
  byId("download").download = `translated-${file.name.replace(/\.gz$/, "")}`;
  byId("document").hidden = false;
}

byId("ask").onsubmit = reporting(() => translate(byId("source").value));
byId("correct").onsubmit = reporting(async () => {
  await call("api/corrections", { source: shown.source, translation: byId("correction").value });
  await translate(shown.source);
  byId("saved").textContent = "Saved. It is a match from now on.";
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
  byId("languages").textContent = `${health.source} → ${health.target}`;
  byId("mode").append(...health.modes.map((mode) => element("option", mode, { selected: mode === health.default_mode })));
  byId("key-field").hidden = !health.needs_key;
})();
