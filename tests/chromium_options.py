"""How the tests and the benchmarks start Chromium."""

# Chromium spends over a second on each window's address bar. It heeds only one such list, so the
# rest of this one repeats Playwright's.
_UNUSED = """InitialWebUI WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIReloadButton
    PreloadTopChromeWebUI SpareRendererForSitePerProcess
    AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades LensOverlay
    HttpsFirstBalancedModeAutoEnable MediaRouter PaintHolding OptimizationHints AimEnabled
    SuppressFullscreenFromUnfocusedView NetworkTimeServiceQuerying PreconnectToSearch"""
CHROMIUM_OPTIONS = ["--disable-gpu", f"--disable-features={','.join(_UNUSED.split())}"]
