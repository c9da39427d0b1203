"""The box, the position and the map, in Chromium."""

import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import dls_gis
from tools.web.browser import DESKTOP

QUARTER = "NE-16-23-17-W4"
MARKUP = '<img src=x onerror="document.title=1"> & 100% #1 (é)'
# A white dot, in place of a street map's tile
TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'


def degrees(here):
    return f"{here.lat:.6f}, {here.lon:.6f}"


def beside_the_line(metres):
    """North of the middle of the south side of LSD 9, which is also the quarter's."""
    corners = dls_gis.locate("9-16-23-17-W4").corners
    lat, lon = ((corners["SE"][axis] + corners["SW"][axis]) / 2 for axis in (0, 1))
    return {"latitude": lat + metres / 111_250, "longitude": lon}


@pytest.mark.parametrize(
    "text",
    [
        "ne 16 23 17 w4m",
        "100/04-16-023-17W4/00",
        "N1/2 9-23-17 W4 and SW 16-23-17-W4",
        "NW 25-7-4E",
        "23-17-W4",
        "200/d-095-A/093-P-01/00",
        "Twp Rd 512 & RR 211 W4",
        "51234 Range Road 211 W4",
    ],
)
def test_every_kind_has_the_answer_of_locate(phone, text):
    here, said = dls_gis.locate(text, kinds="all"), phone.ask(text)
    assert here.legal in said
    assert degrees(here) in said
    assert all(note in said for note in here.notes)
    assert (f"{here.area_acres:,.1f}".removesuffix(".0") + " acres" in said) == bool(here.corners)
    expect(phone.page.locator("path.parcel")).to_have_count(bool(here.corners) * 1)


def test_a_quarter_is_shown_on_a_labelled_grid_with_its_buttons_in_view(phone):
    said = phone.ask(QUARTER)
    assert re.search(
        r"Accuracy\s+within \d+ m\s+Nearest junction\s+.*Township Road 233.*Range Road 173", said
    )
    expect(phone.page.locator(".label", has_text="16-23-17-W4")).to_have_count(1)
    assert {"NE", "9", "10", "15", "16"} <= set(phone.page.locator(".label").all_text_contents())
    for name in ("Directions", "Copy", "Share"):
        expect(phone.page.get_by_text(name, exact=True)).to_be_in_viewport(ratio=1)
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 390


@pytest.mark.parametrize(
    "text",
    [
        "50.9617, -112.309",
        "50°57'42\"N 112°18'32\"W",
        "https://www.google.com/maps/place/x/@51.2,-113.0,17z/data=!3d50.9617!4d-112.309",
        "https://maps.apple.com/?ll=50.9617,-112.309&q=Dropped%20Pin",
    ],
)
def test_coordinates_and_links_are_described(phone, text):
    said = phone.ask(text)
    assert said.startswith("16-16-23-17-W4")
    assert QUARTER in said


def test_a_flag_is_in_plain_words_and_goes_with_the_copy(phone):
    phone.context.grant_permissions(["clipboard-read", "clipboard-write"])
    warning = "Check this: the text names only a part of this parcel."
    assert warning in phone.ask(f"part of {QUARTER}")
    phone.press("Copy")
    expect(phone.page.get_by_text("Copied.")).to_be_visible()
    copied = phone.page.evaluate("navigator.clipboard.readText()").splitlines()
    assert copied[:3] == [QUARTER, degrees(dls_gis.locate(QUARTER)), warning]


def test_a_refusal_gives_its_reason_and_takes_the_last_answer_away(phone):
    phone.ask(QUARTER)
    phone.box.press_sequentially("9")
    assert not phone.page.get_by_role("link", name="Directions").is_visible()
    assert "There is no section 37" in phone.ask("NE-37-23-17-W4")
    assert phone.page.locator("path.parcel").count() == 0


def test_typing_is_answered_without_enter(phone):
    phone.box.press_sequentially("sw 1 40 5 w3")
    expect(phone.answer).to_contain_text("SW-1-40-5-W3")


def test_an_ambiguous_text_offers_its_candidates(phone):
    assert "--meridian" not in phone.ask("Twp Rd 512 & RR 211")
    phone.answer.get_by_role("button", name="211 W5").click()
    expect(phone.answer).to_contain_text(degrees(dls_gis.locate("Twp Rd 512 & RR 211 W5", kinds="all")))
    phone.page.go_back()
    expect(phone.answer.get_by_role("button", name="211 W4")).to_be_visible()


def test_a_users_text_stays_text_in_the_page_and_its_link(phone, visit):
    text = f"{QUARTER} + SE-16-23-17-W4 {MARKUP}"
    phone.context.grant_permissions(["clipboard-read", "clipboard-write"])
    said = phone.ask(text)
    phone.press("Share")
    expect(phone.page.get_by_text("The link is copied.")).to_be_visible()
    link = phone.page.evaluate("navigator.clipboard.readText()")
    assert link.partition("#q=")[2].lower() == quote(text, safe="").lower()
    friend = visit().open(link)
    assert friend.answered() == said
    assert friend.box.input_value() == text
    assert friend.page.locator("main img").count() == 0


def test_a_shared_link_may_be_pasted_in_the_box(phone):
    assert phone.ask("Meet here https://example.org/web/#q=SW%201-40-5%20W3").startswith("SW-1-40-5-W3")


@pytest.mark.parametrize(("written", "read"), [("%E0%A4%A", "\ufffd%A"), ("1+2&x=100%", "1+2&x=100%")])
def test_a_damaged_link_is_read_as_far_as_it_can_be(phone, written, read):
    phone.page.evaluate("hash => { location.hash = hash }", f"q={written}")
    expect(phone.box).to_have_value(read)
    phone.answered()


@pytest.mark.parametrize(("error_m", "warned"), [(5, False), (60, True)])
def test_where_am_i_says_when_the_error_reaches_another_parcel(phone, error_m, warned):
    phone.context.grant_permissions(["geolocation"])
    phone.context.set_geolocation({**beside_the_line(40), "accuracy": error_m})
    phone.press("Where am I?")
    said = phone.answered()
    assert said.startswith("09-16-23-17-W4")
    assert QUARTER in said and "Range Road 173" in said and f"within {error_m} m" in said
    assert ("another parcel: 08-16-23-17-W4. The quarter may then be SE-16-23-17-W4" in said) == warned


def test_a_rough_fix_is_called_rough_until_a_better_one_comes(phone):
    phone.context.grant_permissions(["geolocation"])
    phone.context.set_geolocation({**beside_the_line(200), "accuracy": 5000})
    phone.press("Where am I?")
    assert "too rough to name a parcel" in phone.answered()
    phone.context.set_geolocation({**beside_the_line(200), "accuracy": 8})
    expect(phone.answer).to_contain_text(re.compile(r"GPS error\s*within 8"))
    assert "too rough" not in phone.answered()


def test_a_refused_position_is_explained(phone):
    phone.context.grant_permissions([])
    phone.context.clear_permissions()
    phone.context.grant_permissions(["clipboard-read"])
    phone.press("Where am I?")
    expect(phone.answer).to_contain_text("may not use your position")


def test_a_tap_describes_the_place_under_it(phone):
    phone.ask(QUARTER)
    parcel = phone.page.locator("path.parcel").bounding_box()
    phone.page.touchscreen.tap(parcel["x"] + parcel["width"] / 4, parcel["y"] + parcel["height"] * 3 / 4)
    expect(phone.answer).to_contain_text("10-16-23-17-W4")


def test_nothing_leaves_the_origin_until_the_street_map_is_on(phone, address):
    phone.ask("https://www.google.com/maps?q=50.9617,-112.309")
    phone.ask("https://maps.app.goo.gl/abc")
    phone.paste_list(f"{QUARTER}\nhttps://example.org/a.png")
    phone.saved("Save KML")
    assert any(url.endswith(".bin") for url in phone.requests), "The worker's requests are seen too"
    assert [
        url for url in phone.requests if not url.removeprefix("blob:").startswith(address.split("some")[0])
    ] == []

    phone.context.route("https://*/**", lambda route: route.fulfill(content_type="image/svg+xml", body=TILE))
    switch = phone.page.get_by_role("switch", name="Street map")
    switch.check()
    expect(phone.page.locator(".leaflet-tile-loaded").first).to_be_attached()
    expect(phone.page.get_by_role("link", name="OpenStreetMap")).to_be_visible()
    switch.uncheck()
    assert {url.split("/")[2] for url in phone.requests if url.startswith("https:")} == {
        "tile.openstreetmap.org"
    }


@pytest.mark.parametrize(
    ("agent", "start"),
    [("Android 15", "geo:{0}?q={0}"), ("iPhone", "https://maps.apple.com/?daddr={0}")],
)
def test_directions_open_the_phones_own_map_app(phone, agent, start):
    session = phone.context.new_cdp_session(phone.page)
    session.send("Emulation.setUserAgentOverride", {"userAgent": f"Mozilla/5.0 ({agent})"})
    phone.ask(QUARTER)
    link = phone.page.get_by_role("link", name="Directions").get_attribute("href")
    session.detach()
    assert link == start.format(degrees(dls_gis.locate(QUARTER)).replace(" ", ""))


def test_a_phones_page_has_no_barriers(phone):
    for text in (f"part of {QUARTER}", "NE 16-23-17"):
        phone.ask(text)
        assert phone.barriers() == []
    phone.paste_list(f"{QUARTER}\nnowhere\npart of {QUARTER}")
    assert phone.barriers() == []


def test_a_desktop_works_by_keyboard_alone_in_french_and_in_the_dark(visit, address):
    visitor = visit(screen=DESKTOP, locale="fr-CA", color_scheme="dark").open(address)
    page, keys = visitor.page, visitor.page.keyboard
    expect(visitor.box).to_be_focused()
    keys.type("NE 16-23-17\n")
    assert "Incomplet" in visitor.answered()
    for _ in range(2):
        keys.press("Tab")
    keys.press("Enter")
    expect(visitor.answer).to_contain_text("Superficie")
    said = visitor.answered()
    assert re.search(r"16\d,\d acres", said)
    assert not re.search(r"\b(?:the|of|and|then|south|north)\b", said)
    keys.press("Tab")
    expect(page.get_by_role("link", name="Itinéraire")).to_be_focused()
    for _ in range(4):
        keys.press("Tab")
    expect(page.get_by_role("application")).to_be_focused()
    keys.press("Enter")
    expect(visitor.answer).to_contain_text("Quart")
    assert page.locator("html").get_attribute("lang") == "fr"
    assert visitor.barriers() == []
    visitor.press("English")
    expect(visitor.answer).to_contain_text("Nearest junction")
