"""The explorer and the page helpers, without a browser."""

import base64
import gc
import inspect
import io
import json

import numpy as np
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

from bitretrieval.page import Clock, Drag, Seed, Signs, Slider, Steps, Switch, listing, output, show
from bitretrieval.page.explorer import Explorer
from bitretrieval.page.output import BUILDING, caption_markdown, encode, one_line
from bitretrieval.page.scales import scales_of
from bitretrieval.page.stored import stored_frames
from bitretrieval.page.style import new_figure
from bitretrieval.page.widgets import widget
from bitretrieval.projections import Magnitudes, rrr_step


def swatch(red=0, green=0):
    """A figure whose middle pixel tells which arguments drew it."""
    if red == 13:
        raise ArithmeticError("<b>unlucky</b>")
    figure, axes = new_figure(height=1)
    axes.set(xticks=[], yticks=[], facecolor=(red / 255, green / 255, 0))
    return figure


def middle(frame):
    image = Image.open(io.BytesIO(frame))
    assert image.mode == "RGB"
    return image.getpixel((image.width // 2, image.height // 2))[:2]


def test_frames_are_listed_with_the_last_slider_fastest():
    sliders = {"red": Slider("r", [1, 2], start=2), "green": Slider("g", [5, 6, 7])}
    page = BeautifulSoup(stored_frames(Explorer(swatch, sliders, "")), "html.parser")
    addresses = [*json.loads(page.select_one(".sliders")["data-frames"]), page.img["src"]]
    drawn = [middle(base64.b64decode(address.split(",")[1])) for address in addresses]
    assert drawn == [(1, 5), (1, 6), (1, 7), (2, 5), (2, 6), (2, 7), (2, 6)]
    assert [each["value"] for each in page.select("input")] == ["1", "1"]


def test_live_slider_redraws_shows_errors_recovers_and_leaks_nothing():
    explorer = Explorer(swatch, {"red": Slider("r", [0, 20], live=range(21))}, "")
    control, failure, image = widget(explorer).children
    assert explorer.corners() == [{"red": 0}, {"red": 20}]

    def figures():
        gc.collect()
        return sum(issubclass(type(each), Figure) for each in gc.get_objects())

    before = figures()
    for red in (3, 4, 5):
        control.value = red
        assert middle(image.value) == (red, 0)
    assert figures() == before

    with pytest.raises(ArithmeticError, match=r"sliders were at .'red': 13"):
        control.value = 13
    assert "&lt;b&gt;unlucky" in failure.value
    control.value = 14
    assert (failure.value, middle(image.value)) == ("", (14, 0))


def test_a_failing_frame_fails_the_build():
    with pytest.raises(ArithmeticError):
        stored_frames(Explorer(swatch, {"red": Slider("r", [12, 13])}, ""))


def test_axes_and_title_stay_still_when_labels_change():
    def draw(top):
        figure, axes = new_figure(height=1)
        axes.set_ylim(0, top)
        figure.suptitle(f"up to {top}")
        return figure

    explorer = Explorer(draw, {"top": Slider("top", [1, 10_000])}, "")

    def places(top):
        encode(figure := explorer.figure({"top": top}))
        return *figure.axes[0].get_position().bounds, *figure.texts[0].get_position()

    assert places(1) == places(10_000)


def test_labels_readings_and_alt_stay_text():
    text = """<script>"a" & 'b'</script>"""
    sliders = {"word": Slider(text, [text, "plain"])}
    page = BeautifulSoup(
        stored_frames(Explorer(lambda word: swatch(), sliders, text)), "html.parser"
    )
    assert page.script is None
    assert page.span.text == page.output.text == page.input["aria-label"] == page.img["alt"] == text
    assert json.loads(page.select_one(".sliders")["data-controls"])["word"]["stored"] == [
        text,
        "plain",
    ]


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setattr(output, "display", (outputs := []).append)
    return outputs


def test_captions_stay_text_in_the_book(shown, monkeypatch):
    monkeypatch.setenv(BUILDING, "1")
    show(swatch(), caption="<b>&amp;</b> $x<y$", alt="")
    caption = BeautifulSoup(shown[0]["text/html"], "html.parser").figcaption
    assert caption.text == r"<b>&amp;</b> \(x<y\)"
    assert [tag.name for tag in caption.find_all()] == ["span"]


@given(st.text("<>&\"'/ab1.;#\\ *_[]()`-"))
def test_captions_stay_text_under_a_kernel(text):
    page = BeautifulSoup(MarkdownIt().render(caption_markdown(f"{text}$x<y$", None)), "html.parser")
    assert page.p.text == one_line(rf"{text}$x\lt y$")
    assert page.p.find_all() == []


def test_under_a_kernel_mathematics_is_never_in_html(shown):
    show(swatch(), caption="The $k$th lag.", alt="A swatch")
    assert "$k$" in shown[1]["text/markdown"]
    assert "lag" not in BeautifulSoup(shown[0]["text/html"], "html.parser").text


def test_a_listing_is_the_source_itself(shown):
    listing(rrr_step, Magnitudes.project)
    blocks = MarkdownIt().parse("\n\n".join(each["text/markdown"] for each in shown))
    assert {block.info for block in blocks} == {"python"}
    assert inspect.getsource(rrr_step) in blocks[0].content
    assert "\ndef project(self" in blocks[-1].content


def test_live_buttons_step_and_stop_at_the_ends():
    _, buttons, _, image = widget(Explorer(swatch, {"red": Steps("r", [1, 2])}, "")).children
    back, forward = buttons.children
    for button, red in (back, 1), (forward, 2), (forward, 2), (back, 1):
        button.click()
        assert middle(image.value) == (red, 0)


def test_bad_sliders_are_refused():
    with pytest.raises(ValueError, match="at least two"):
        Slider("a", [1])
    with pytest.raises(ValueError, match="starts at 2"):
        Slider("a", [1, 2], start=2, live=[1, 3])
    many = Slider("a", range(100, 200))
    with pytest.raises(ValueError, match="too many"):
        stored_frames(Explorer(swatch, {"red": many, "green": many}, ""))
    growing = Explorer(lambda h: new_figure(height=h)[0], {"h": Slider("h", [1, 2])}, "")
    with pytest.raises(ValueError, match="same size"):
        growing.frame({"h": 2})


def test_stored_stops_are_among_the_live_ones_and_tokens_name_values():
    slider = Slider("a", [-0.25, 0.3], start=0.3, live=np.arange(1, 4) * 0.1)
    assert slider.describe()["live"] == ["−0.25", "0.1", "0.2", "0.3"]
    signs = Signs("sign", [1, 0], states=(0, 1, -1))
    assert [each.tolist() for each in signs.values] == [[1, 0], [-1, 0], [1, 1]]
    for control in slider, signs, Seed(start=3, stored=2), Clock(), Switch("s", ["x", "y"]):
        for value in control.values:
            assert np.array_equal(control.value(control.token(value)), value) or value == 0.3
        for bad in "", "-1", "1e9", "9999999", "33":
            if not (bad == "33" and isinstance(control, Seed | Clock)):
                with pytest.raises(ValueError, match="no value"):
                    control.value(bad)


def test_places_for_the_pointer_are_where_the_marks_are_drawn():
    def draw(x, s):
        figure, axes = new_figure(height=2)
        axes.plot(x, 0.5, "s", color="red")
        axes.plot(30, 0.2, "s", color="blue")
        axes.set(xscale="log", xlim=(1, 100), ylim=(0, 1))
        return figure

    controls = {"x": Slider("x", [2, 10], 10), "s": Signs("s", [1], at=[(30, 0.2)], stored=[])}
    explorer = Explorer(draw, controls, "", Drag(x="x"))
    sliders = BeautifulSoup(stored_frames(explorer), "html.parser").select_one(".sliders")
    described = json.loads(sliders["data-controls"])
    pixels = np.asarray(Image.open(io.BytesIO(explorer.frame(explorer.start))))

    def centre(colour):
        return (np.argwhere((pixels == colour).all(axis=2)).mean(axis=0) / pixels.shape[:2])[::-1]

    assert described["x"]["drag"]["at"][1] == pytest.approx(centre([255, 0, 0])[0], abs=0.005)
    assert described["s"]["at"][0] == pytest.approx(centre([0, 0, 255]), abs=0.005)


class Recorder:
    """A run that notes the gain of each of its steps."""

    def __init__(self):
        self.gains, self.figure = [], Figure((1, 1))

    def __call__(self, gain, step):
        self.gains = self.gains * (step >= len(self.gains))
        self.gains += [gain] * (step - len(self.gains))
        return self.figure


def steered():
    clock = Clock(stored=[0, 2], stride="speed")
    controls = {"gain": Slider("g", [1, 2]), "speed": Slider("s", [1, 3]), "step": clock}
    return Explorer(Recorder(), controls, "")


@settings(deadline=None)
@given(st.lists(st.lists(st.tuples(st.integers(1, 2), st.integers(0, 2)), min_size=1, max_size=4)))
def test_a_steered_run_depends_on_its_history_and_not_on_earlier_frames(runs):
    explorer = steered()
    for run in runs:
        ends = np.cumsum([steps for _, steps in run]).tolist()
        history = [(end, "gain", gain) for end, (gain, _) in zip(ends, run[:-1], strict=False)]
        explorer.figure({"gain": run[-1][0], "speed": 1, "step": ends[-1]}, history[::-1])
        assert explorer.draw.gains == [gain for gain, steps in run for _ in range(steps)]


def test_widgets_steer_a_run_only_once_it_has_begun():
    gain, speed, count, buttons, *_ = widget(explorer := steered()).children
    gain.value, speed.value = 2, 3
    buttons.children[1].click()
    gain.value, count.value = 1, 5
    assert explorer.draw.gains == [2, 2, 2, 1, 1]


@pytest.mark.parametrize("gives", ["figure", "axes", "nothing"])
def test_a_drawing_may_use_pyplot_and_leaves_no_stray_plot(monkeypatch, gives):
    def draw(red):
        axes = pyplot.gca() if gives == "nothing" else pyplot.subplots()[1]
        axes.set_facecolor((red / 255, 0, 0))
        pyplot.show()
        return {"figure": axes.figure, "axes": axes}.get(gives)

    monkeypatch.setattr(pyplot, "show", pytest.fail)
    own, explorer = pyplot.figure(), Explorer(draw, {"red": Slider("r", [1, 2])}, "")
    assert [middle(explorer.frame({"red": red})) for red in (2, 1)] == [(2, 0), (1, 0)]
    assert (pyplot.get_fignums(), own.axes) == ([own.number], [])
    pyplot.close(own)
    with pytest.raises(TypeError, match="must return a figure"):
        Explorer(lambda red: None, {"red": Slider("r", [1, 2])}, "").frame({"red": 1})


def test_scales_give_the_numbers_that_the_ticks_show():
    figure, (first, second, third) = new_figure(3)
    first.set(xlim=(5, -5), yscale="log", ylim=(1, 1000))
    second.set_xticks([0, 1], ["no", "yes"])
    second.yaxis.set_major_formatter("{x:.0%}")
    third.set(xlim=(-150, 0), yticks=[])
    third.set_xticks([-100, 0], ["100", "0"])
    scales = [each[side] for each in scales_of(figure) for side in "xy"]
    values = [each and np.round(each["values"], 6).tolist() for each in scales]
    assert values == [[5, -5], [1, 1000], None, [0, 100], [150, 0], None]
    assert (scales[1]["log"], scales[3]["unit"]) == (True, "%")
