// JupyterLite downloads the stored file, which lacks whatever was done since the last save.

const DOWNLOADS = ["docmanager:download", "filebrowser:download"];

export default ({ IDocumentManager }) => ({
  id: "bitretrieval:downloads",
  requires: [IDocumentManager],
  activate({ commands, shell }, documents) {
    const execute = commands.execute.bind(commands);
    const saveAll = () => {
      const open = new Set([...shell.widgets("main")].map((each) => documents.contextForWidget(each)));
      return Promise.all([...open].map((context) => context?.model.dirty && context.save()));
    };
    commands.execute = (id, options) =>
      DOWNLOADS.includes(id) ? saveAll().then(() => execute(id, options)) : execute(id, options);
  },
});
