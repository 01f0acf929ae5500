// What every part of the page uses. Users' text reaches the page only as text nodes.
export const byId = (id) => document.getElementById(id);
export const percent = (share) => `${Math.floor(share * 100 + 1e-6)}%`;
export const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const MODES = {
  nmt: "a pretrained model that reads the best match",
  llm: "your language model, which is shown the matches",
  hybrid: "the memory's matches and phrases together",
  tm: "the best match, as it is stored",
  direct: "the memory's phrases, without a match",
  xml: "the best match, with its differing words translated",
  stsg: "a grammar learned from the memory's trees",
  patterns: "patterns learned from the memory",
};

export function element(name, children = [], properties = {}) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...[children].flat(2).filter((child) => child || child === 0));
  return node;
}

export const button = (label, onclick, properties = {}) =>
  element("button", label, { type: "button", onclick, ...properties });

// A refusal is thrown as an error that has the `status` and the `answer`.
export async function request(path, { method = "GET", body, query = [] } = {}) {
  const url = new URL(path, location.href);
  for (const [name, value] of new URLSearchParams(query)) url.searchParams.append(name, value);
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  if (byId("key").value) headers.Authorization = `Bearer ${byId("key").value}`;
  const response = await fetch(url, { method, headers, body: isFile ? body : JSON.stringify(body) }).catch(() => {
    throw new Error("The server does not answer.");
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw Object.assign(new Error(answer.error ?? `The server answered ${response.status}.`), { status: response.status, answer });
}

export const call = async (path, options) => (await request(path, options)).json();

export function showError(message) {
  byId("error-text").textContent = message;
  byId("error").hidden = !message;
}

export function reporting(action) {
  return async (event) => {
    if (event?.type === "submit" || event?.type === "drop") event.preventDefault();
    showError("");
    try {
      await action(event);
    } catch (error) {
      showError(error.message);
    }
  };
}

export function progressInWords({ words, rows }) {
  return `${words.confirmed.toLocaleString("en")} of ${counted(sum(words), "word")} confirmed, in ${rows.confirmed} of ${counted(sum(rows), "row")}`;
}
