// Each week's homework is handed out as ID.ipynb, so an upload would replace the last one. Here it
// takes the homework's name, and never that of a file which is there.

async function homeworkName(file) {
  if (!file.name.endsWith(".ipynb")) return null;
  try {
    const text = await file.text();
    const name = JSON.parse(text).metadata.bitretrieval_homework;
    if (typeof name === "string") return name;
    return text.includes("bitretrieval.page.homework") ? "" : null; // Version 0.3.0 gave it none.
  } catch {
    return null;
  }
}

// JupyterLite decodes a name, so that one with %2F would vanish into a folder that is not there.
const plain = (name) => name.replace(/%[0-9A-F]{2}|[%<>:"/\\|?*#]|^\./gi, "_");

function freeName(homework, file, taken) {
  let stem = plain(file.name.replace(/\.ipynb$/, ""));
  if (homework && !stem.startsWith(`${plain(homework)}-`)) stem = `${plain(homework)}-${stem}`;
  const numbered = (number) => `${stem}${number ? ` (${number})` : ""}.ipynb`;
  let number = 0;
  while (taken.includes(numbered(number))) number++;
  return numbered(number);
}

export default ({ FileBrowserModel, Notification }) => ({
  id: "bitretrieval:uploads",
  activate(app) {
    const { upload } = FileBrowserModel.prototype;
    FileBrowserModel.prototype.upload = async function (file, folder) {
      const homework = await homeworkName(file);
      if (homework === null) return upload.call(this, file, folder);
      const listing = await app.serviceManager.contents.get(folder ?? this.path, { content: true });
      const taken = listing.content.map((each) => each.name);
      const name = freeName(homework, file, taken);
      const uploaded = await upload.call(this, new File([file], name), folder);
      Notification.info(`Your homework is in the list as ${name}.`, { autoClose: 10_000 });
      return uploaded;
    };
  },
});
