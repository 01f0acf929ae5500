// One row of the table: it shows what the server has, and saves what is typed.
import { button, call, element, percent } from "./common.js";
import { careForChips, firstMissingChip, focusEnd, insert, nodesOf, partOf, read, signature, spelledOut, write } from "./field.js";

const SAVE_AFTER_MS = 400;
const RETRY_AFTER_MS = 3000;
const STATES = { waiting: "Not drafted yet", drafted: "Draft", fuzzy: "Unconfirmed in the file", edited: "Edited", confirmed: "✓ Confirmed" };
const KEPT = {
  memory: "Saved as a correction. The same source gets this translation from now on.",
  job: "Confirmed for this job. It is no correction, since its wording depends on its context or its number.",
};

const same = (one, other) => JSON.stringify(one.map(signature)) === JSON.stringify(other.map(signature));
export const isSerious = (warning) => warning.severity !== "hint";

export function warningList(warnings, fields) {
  const item = (one) => {
    const form = fields.length > 1 && ` (${fields[one.field].form})`;
    return element("li", [element("b", one.severity, { className: one.severity }), form, " ", one.message]);
  };
  return element("ul", warnings.map(item), { className: "warnings" });
}

// `host` is told when the row gets the focus, changes, or has been confirmed.
export class RowView {
  constructor(job, data, host) {
    Object.assign(this, { job, data, host, isDirty: false, saving: Promise.resolve(), accepted: [] });
    this.backup = `unsaved ${job.id} ${data.number}`;
    const language = (side) => job.languages.split("|")[side].replace("_", "-");
    this.fields = data.fields.map((field) =>
      element("div", [], {
        className: "field",
        contentEditable: "plaintext-only",
        dir: "auto",
        lang: language(1),
        role: "textbox",
        ariaMultiLine: "true",
        ariaLabel: `Translation of row ${data.number} ${field.form}`.trim(),
      }),
    );
    this.field = this.fields[0];
    const sources = new Map(data.fields.map((field) => [signature(field.source), field.source])).values();
    const texts = [...sources].map((parts) => element("div", nodesOf(parts), { className: "text", dir: "auto", lang: language(0) }));
    const label = ({ form, numbers }) => form && element("div", [form, numbers.length > 0 && `: ${numbers.join(", ")}${numbers.length > 4 ? "…" : ""}`], { className: "quiet" });
    this.warnings = element("div");
    this.notice = element("div", [], { className: "notice", role: "status" });
    this.confirmButton = button("Confirm", (event) => event.detail > 1 || this.confirm(), { className: "confirm primary" });
    this.state = element("td", [], { className: "state" });
    this.source = element("td", [texts, data.context && element("div", data.context, { className: "quiet", dir: "auto" })], { className: "source" });
    this.target = element("td", [data.fields.map((one, n) => [label(one), this.fields[n]]).flat(), this.warnings, this.notice, this.confirmButton], { className: "target" });
    this.node = element("tr", [element("th", String(data.number), { scope: "row" }), this.source, this.target, this.state], { id: `row-${data.number}` });
    this.listen();
    this.show(data);
    this.recover();
  }

  listen() {
    this.node.addEventListener("focusin", ({ target }) => {
      if (this.fields.includes(target)) this.field = target;
      this.host.focused(this);
    });
    this.source.onmousedown = (event) => !event.target.closest(".chip") || event.preventDefault();
    this.source.onclick = ({ target }) => {
      if (target.closest(".chip")) this.insert([partOf(target)]);
      else if (getSelection().isCollapsed) this.focus();
    };
    for (const field of this.fields) {
      careForChips(field);
      field.oninput = () => this.edited();
      field.onblur = () => this.isDirty && this.save();
      field.onkeydown = (event) => this.pressed(event, field);
    }
  }

  pressed(event, field) {
    const isCommand = event.ctrlKey || event.metaKey;
    if (event.isComposing) return;
    if (event.key === "Enter" && isCommand) event.repeat || this.confirm();
    else if (event.key === "Enter") insert(field, ["\n"]);
    else if (event.key === "," && isCommand) this.insert([firstMissingChip(this.data.fields[this.fields.indexOf(field)].source, read(field))].filter(Boolean));
    else if (event.key === "." && isCommand) write(field, spelledOut(read(field))), focusEnd(field);
    else return;
    event.preventDefault();
  }

  get texts() {
    return this.fields.map(read);
  }

  focus() {
    focusEnd(this.field);
    this.host.focused(this); // a tab in the background gets no event for that
    this.target.scrollIntoView({ block: "nearest" });
  }

  insert(parts) {
    if (document.activeElement !== this.field) this.focus();
    if (parts.length) insert(this.field, parts);
  }

  replace(texts) {
    texts.forEach((parts, n) => parts && write(this.fields[n], parts));
    this.focus();
    this.edited();
  }

  edited() {
    this.isDirty = true;
    localStorage.setItem(this.backup, JSON.stringify({ version: this.data.version, texts: this.texts, source: signature(this.data.fields[0].source) }));
    this.offerAnyway([]);
    if (!this.conflict) this.tell();
    this.showState();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), SAVE_AFTER_MS);
  }

  // What was typed but never reached the server is kept in the browser, and comes back after a reload.
  recover() {
    const kept = JSON.parse(localStorage.getItem(this.backup));
    if (!kept) return;
    if (same(kept.texts, this.texts) || kept.source !== signature(this.data.fields[0].source)) return localStorage.removeItem(this.backup);
    kept.texts.forEach((parts, n) => this.fields[n] && write(this.fields[n], parts));
    this.data = { ...this.data, version: kept.version };
    this.isDirty = true;
    this.save();
  }

  // News from the server never replaces what is being typed. If it is another person's edit, saving will find that out.
  update(data) {
    if (!this.isDirty && !this.isSaving && data.revision > this.data.revision) {
      if (data.version !== this.data.version) this.tell("This row has been changed in another tab, or in its file.");
      this.show(data);
    }
  }

  show(data) {
    this.data = data;
    data.fields.forEach(({ text }, n) => {
      const field = this.fields[n];
      if (this.isDirty || (field.hasChildNodes() && signature(read(field)) === signature(text) && document.activeElement === field)) return;
      write(field, text);
      if (document.activeElement === field) focusEnd(field);
    });
    this.warnings.replaceChildren(warningList(data.warnings.filter(isSerious), data.fields));
    this.showState();
    this.host.changed(this);
  }

  showState() {
    const { state, fields, is_redrafted } = this.data;
    const isDraft = state === "drafted" && !this.isDirty;
    const name = this.isDirty ? "Not saved yet" : isDraft && is_redrafted ? "Drafted anew" : STATES[state];
    const confidence = isDraft && `${percent(Math.min(...fields.map((one) => one.draft.confidence)))} confidence`;
    this.node.dataset.state = this.isDirty ? "unsaved" : state;
    this.state.replaceChildren(name, ...(confidence ? [element("div", confidence, { className: "quiet" })] : []));
  }

  tell(children = [], isProblem = false) {
    this.notice.replaceChildren(...[children].flat());
    this.notice.classList.toggle("problem", isProblem);
    if (isProblem && this.node.classList.contains("current")) this.target.scrollIntoView({ block: "nearest" });
    if (isProblem) this.host.failed(this);
  }

  offerAnyway(warnings) {
    this.accepted = warnings.map((one) => one.message);
    this.confirmButton.textContent = warnings.length ? "Confirm anyway" : "Confirm";
  }

  confirm() {
    return this.save({ confirm: true, accepted: this.accepted });
  }

  // One request at a time, so that each has the version that the one before has made.
  save(options = {}) {
    clearTimeout(this.timer);
    return (this.saving = this.saving.then(async () => {
      if (this.conflict || !(this.isDirty || options.confirm)) return;
      this.isSaving = true;
      await this.send(options).catch((error) => this.refused(error, options));
      this.isSaving = false;
    }));
  }

  async send(options) {
    const fields = this.texts;
    const body = { version: this.data.version, fields, ...options };
    const answer = await call(`api/jobs/${this.job.id}/rows/${this.data.number}`, { method: "PUT", body });
    this.isDirty = !same(fields, this.texts);
    this.data.version = answer.row.version;
    if (this.isDirty) this.edited();
    else localStorage.removeItem(this.backup);
    this.show(answer.row);
    this.host.saved(this, answer.progress);
    if (answer.kept) {
      const terms = answer.terms.map(({ source, target }) => ` In other sentences, “${source}” is now “${target}”, unless the memory has the whole sentence.`);
      this.offerAnyway([]);
      this.tell([KEPT[answer.kept] ?? `Written to ${answer.row.file}.`, ...terms]);
      if (!this.isDirty) this.host.confirmed(this);
    } else if (options.confirm && !this.isDirty) {
      const isBarred = answer.row.warnings.some((one) => one.bars);
      this.offerAnyway(isBarred ? [] : answer.row.warnings.filter(isSerious));
      this.tell(isBarred ? "Not confirmed. Mend this first." : "Not confirmed yet. Look at the warning, and confirm again if the translation is right.", true);
    } else if (this.hasFailed) this.tell();
    this.hasFailed = false;
  }

  refused(error, options) {
    if (error.status === 409) return this.askWhich(error.answer.row, options);
    const isPassing = !error.status || error.status >= 429;
    this.hasFailed = true;
    this.tell(`Not ${options.confirm ? "confirmed" : "saved"}. ${error.message} Your text is kept in this browser.`, true);
    if (isPassing && this.isDirty && this.node.isConnected) this.timer = setTimeout(() => this.save(), RETRY_AFTER_MS);
  }

  askWhich(theirs, options) {
    const choose = (isMine) => {
      [this.conflict, this.isDirty] = [false, isMine];
      this.tell();
      this.show(theirs);
      this.focus();
      return isMine ? this.edited() : localStorage.removeItem(this.backup);
    };
    // An answer can be lost after its edit was saved, as in a reload.
    if (same(theirs.fields.map((one) => one.text), this.texts)) {
      this.isDirty = false;
      localStorage.removeItem(this.backup);
      this.show(theirs);
      return options.confirm && this.save(options) && undefined;
    }
    this.conflict = this.isDirty = true;
    this.showState();
    this.tell([
      "Not saved. This row has been changed in another tab, or in its file, to:",
      ...theirs.fields.map((one) => element("div", nodesOf(one.text), { className: "text theirs", dir: "auto" })),
      button("Keep mine", () => choose(true), { className: "mine" }),
      " ",
      button("Take that one", () => choose(false), { className: "take" }),
    ], true);
  }
}
