// A text with chips. The server gives it as a list of strings and of {code, tag}, and takes it back the same way.
import { element } from "./common.js";

export function nodesOf(parts) {
  return parts.map((part) => {
    if (typeof part === "string") return part;
    const chip = element("span", part.code, { className: "chip", contentEditable: "false", dir: "ltr" });
    if (part.tag != null) chip.dataset.tag = part.tag;
    return chip;
  });
}

export const partOf = (chip) => ({ code: chip.textContent, ...(chip.dataset.tag && { tag: Number(chip.dataset.tag) }) });

// Two lists give the same string if they differ only in which of the string's own codes are chips.
export const signature = (parts) => parts.map((part) => (part.tag != null ? `\0${part.tag}\0` : (part.code ?? part))).join("");

// A field ends in a line break that is not part of its text. Without one, a last empty line would not show.
export function write(field, parts) {
  field.replaceChildren(...nodesOf(parts), element("br"));
}

export function read(field) {
  const parts = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return [node.data];
    if (node.nodeName === "BR") return node === field.lastChild ? [] : ["\n"];
    return node.classList.contains("chip") ? [partOf(node)] : [...node.childNodes].flatMap(parts);
  };
  const found = [...field.childNodes].flatMap(parts).filter(Boolean);
  // Where a browser has dropped that break, it doubles a last line feed for the same purpose.
  if (field.lastChild?.nodeName !== "BR" && typeof found.at(-1) === "string") found.push(found.pop().replace(/\n$/, ""));
  return found.filter(Boolean);
}

export function insert(field, parts) {
  if (!field.contains(getSelection().anchorNode)) focusEnd(field);
  const range = getSelection().getRangeAt(0);
  const nodes = document.createDocumentFragment();
  nodes.append(...nodesOf(parts), "");
  const last = nodes.lastChild;
  range.deleteContents();
  range.insertNode(nodes);
  while (field.lastChild?.data === "" && field.lastChild !== last) field.lastChild.remove();
  if (field.lastChild.nodeName !== "BR") field.append(element("br"));
  getSelection().collapse(last, 0);
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// Browsers put no caret beside a chip that is clicked, and cannot select or replace a stretch that ends in one.
export function careForChips(field) {
  field.addEventListener("mousedown", (event) => {
    if (!event.target.matches(".chip")) return;
    event.preventDefault();
    field.focus({ preventScroll: true });
    const box = event.target.getBoundingClientRect();
    const isAfter = event.clientX > box.left + box.width / 2 !== field.matches(":dir(rtl)");
    getSelection().collapse(field, [...field.childNodes].indexOf(event.target) + isAfter);
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "a" || !(event.ctrlKey || event.metaKey) || !field.querySelector(".chip")) return;
    event.preventDefault();
    getSelection().setBaseAndExtent(field, 0, field, lengthOf(field));
  });
  field.addEventListener("beforeinput", (event) => {
    const isReplacing = /^(insertText|insertFromPaste|delete)/.test(event.inputType);
    if (!isReplacing || !getSelection().getRangeAt(0).cloneContents().querySelector(".chip")) return;
    event.preventDefault();
    insert(field, [event.data ?? event.dataTransfer?.getData("text/plain") ?? ""]);
  });
}

const lengthOf = (field) => field.childNodes.length - (field.lastChild?.nodeName === "BR");

export function focusEnd(field) {
  field.focus({ preventScroll: true });
  getSelection().collapse(field, lengthOf(field));
}

export function firstMissingChip(source, parts) {
  const present = parts.filter((part) => part.code).map((part) => signature([part]));
  return source.find((part) => {
    const place = part.code ? present.indexOf(signature([part])) : -1;
    if (place >= 0) present.splice(place, 1);
    return part.code && place < 0;
  });
}

// The file's own inline codes stay chips, since they are no text.
export const spelledOut = (parts) => parts.map((part) => (part.tag == null ? (part.code ?? part) : part));
