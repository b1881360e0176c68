// Starts the page from its data: all the stages of one program, or the settings of a server.

import { find } from "./dom.js";
import { goLive } from "./live.js";
import { showPage, showStage, source } from "./page.js";

const data = JSON.parse(find("#data", HTMLScriptElement).text);
if ("examples" in data) {
  goLive(data);
} else {
  source.show(data.source, "");
  showPage(data, showStage);
}
