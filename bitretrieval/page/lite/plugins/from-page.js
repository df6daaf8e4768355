// A chapter's page leaves a notebook here that holds the reader's edits: see live/static/notebook.js.

const KEY = "bitretrieval:notebook-to-open";

export default ({ IDefaultDrive }) => {
  const wanted = new URL(location).searchParams.get("path");
  return {
    id: "bitretrieval:from-page",
    requires: [IDefaultDrive],
    // JupyterLite opens nothing until this is done.
    async activate(_, drive) {
      const { path, content } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
      if (!path || path !== wanted) return;
      if (!(await (await drive.storage).keys()).includes(path)) {
        const name = path.split("/").pop();
        await drive.save(path, { name, path, type: "notebook", format: "json", content });
      }
      localStorage.removeItem(KEY);
    },
  };
};
