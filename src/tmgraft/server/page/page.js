// The address says what is open: nothing for the list of jobs, or `#job=ID&row=NUMBER`.
import { byId, call, reporting, showError } from "./common.js";
import { closeJob, openJob } from "./editor.js";
import { setUpHome, showHome } from "./home.js";

async function route() {
  const place = new URLSearchParams(location.hash.slice(1));
  closeJob();
  byId("home").hidden = byId("editor").hidden = true;
  await (place.get("job") ? openJob(place.get("job"), Number(place.get("row")) || 0) : showHome());
}

byId("dismiss").onclick = () => showError("");
byId("key").value = sessionStorage.getItem("key") ?? "";
byId("key").onchange = reporting(() => {
  sessionStorage.setItem("key", byId("key").value);
  return route();
});
window.onhashchange = reporting(route);

reporting(async () => {
  const health = await call("health");
  byId("key-field").hidden = !health.needs_key;
  setUpHome(health.engines);
  if (health.needs_key && !byId("key").value) throw new Error("Enter the API key above.");
  await route();
})();
