// The extension only starts `tinyc lsp`. All that it knows of the languages comes from there.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const settings = workspace.getConfiguration("tinyc");
  const server = {
    command: settings.get("path", "tinyc"),
    args: settings.get("strict") ? ["lsp", "--strict"] : ["lsp"],
  };
  // A file that Impcore uses may change while it is not open.
  const fileEvents = workspace.createFileSystemWatcher("**/*.{imp,ic,impcore}");
  const documentSelector = [{ language: "tiny" }, { language: "impcore" }];
  const client = new LanguageClient("tinyc", server, { documentSelector, synchronize: { fileEvents } });
  context.subscriptions.push(fileEvents, client);
  await client.start();
};
