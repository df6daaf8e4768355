// What cannot be mended is said to the readers whom it concerns.

const webKit = navigator.vendor.startsWith("Apple");
const LIMITS = {
  files: [
    !navigator.serviceWorker && !crossOriginIsolated,
    "On plain HTTP or in a private window, Python cannot see the file list, " +
      "and files that it writes are lost. Notebooks are still saved.",
  ],
  storage: [
    webKit,
    "Safari erases your edits after seven days of use without a visit to this site. " +
      "To keep a file, right-click it and choose Download.",
  ],
  tablet: [
    navigator.platform === "MacIntel" && navigator.maxTouchPoints > 1,
    "This Python is known to crash on iPadOS 18. If it does, use a computer, " +
      "or the book’s own pages, which avoid the fault.",
  ],
};

export default ({ Notification }) => ({
  id: "bitretrieval:limits",
  activate(app) {
    app.restored.then(() => {
      for (const [applies, text] of Object.values(LIMITS)) {
        if (applies) Notification.warning(text, { autoClose: false });
      }
    });
  },
});
