"""The first visit, visits with no server, and new builds."""

import json
import threading
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tools.web import build
from tools.web.serve import Handler, serving

QUARTER = "NE-16-23-17-W4"
CACHED = """async () => {
    const names = await caches.keys();
    const keys = await Promise.all(names.map(async (name) => (await caches.open(name)).keys()));
    return keys.flat().map((request) => request.url.split("/").pop()).sort();
}"""


class Host(ExitStack):
    """A server that counts what it sends, and holds back the largest file while `is_open` is clear."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.sent, self.is_open = folder, [], threading.Event()
        self.is_open.set()
        host = self

        class Counting(Handler):
            def end_headers(self):
                self.send_header("Cache-Control", "no-store")  # so that only the page's own cache can help
                super().end_headers()

            def copyfile(self, source, out):
                content = source.read()
                host.sent.append((self.path.rpartition("/")[2], len(content)))
                out.write(content[:100_000])
                if "runtime" in self.path:
                    host.is_open.wait()
                out.write(content[100_000:])

        self.address = self.enter_context(serving(folder, handler=Counting)) + "web/"
        self.callback(self.is_open.set)


@pytest.fixture
def host(built, tmp_path):
    build.write(tmp_path / "web", built)
    with Host(tmp_path) as running:
        yield running


def test_after_one_visit_it_works_with_the_server_stopped(visit, host, built):
    host.is_open.clear()
    visitor = visit().open(host.address)
    # The box takes typing while the download shows its progress.
    visitor.box.fill(QUARTER)
    expect(visitor.page.get_by_role("progressbar", name="Downloading")).to_be_visible()
    expect(visitor.answer).to_contain_text("Getting ready")
    host.is_open.set()
    assert visitor.answered().startswith(QUARTER)
    expect(visitor.page.get_by_text("Ready to work with no signal")).to_be_attached()
    assert sum(size for _, size in host.sent) < 15e6
    assert visitor.page.context.new_cdp_session(visitor.page).send("Page.getAppManifest")["errors"] == []

    host.close()
    visitor.page.reload()
    assert visitor.answered().startswith(QUARTER)
    assert visitor.ask("Twp Rd 512 RR 211 W4").startswith("Township Road 512")
    assert "Good: 2" in visitor.paste_list(f"{QUARTER}\nd-95-A/93-P-1")
    assert b"<Placemark>" in visitor.saved("Save KML")
    visitor.open(f"{host.address}index.html?from=home#q=50.9617,-112.309")
    assert visitor.answered().startswith("16-16-23-17-W4")


def test_a_new_build_replaces_the_cached_one_whole_or_not_at_all(visit, host, built):
    visitor = visit().open(host.address)
    visitor.wait_until_started()
    before = visitor.page.evaluate(CACHED)
    assert before == sorted(set(built) - {build.KEEPER})

    [script] = [name for name in built if name.startswith("page-") and name.endswith(".js")]
    newer = {name: content for name, content in built.items() if name not in (script, build.KEEPER)}
    newer["page-newer.js"] = built[script].replace(b"Where am I?", b"Where are we?")
    newer["index.html"] = built["index.html"].replace(script.encode(), b"page-newer.js")
    newer[build.KEEPER] = build.keeper(newer)
    update = """async () => {
        const { installing } = await (await navigator.serviceWorker.ready).update();
        while (installing && !["activated", "redundant"].includes(installing.state))
            await new Promise((changed) => installing.addEventListener("statechange", changed));
    }"""

    build.write(host.folder / "web", {**newer, "page-newer.js": newer["page-newer.js"][:-9]})  # cut short
    visitor.page.evaluate(update)
    visitor.page.reload()
    assert visitor.ask(QUARTER).startswith(QUARTER)
    expect(visitor.page.get_by_role("button", name="Where am I?")).to_be_visible()

    build.write(host.folder / "web", newer)
    host.sent.clear()
    visitor.page.evaluate(update)
    expect(visitor.page.get_by_text("A new version is ready")).to_be_visible()
    assert not any(name.endswith(".bin") for name, _ in host.sent), "What did not change is not sent again"
    host.close()
    with visitor.page.expect_navigation():
        visitor.press("Reload")
    expect(visitor.page.get_by_role("button", name="Where are we?")).to_be_visible()
    assert visitor.answered().startswith(QUARTER)
    assert visitor.page.evaluate(CACHED) == sorted(set(newer) - {build.KEEPER})


def test_a_download_that_fails_says_so_and_can_be_tried_again(visit, host, built):
    [core] = [name for name in built if name.startswith("core-")]
    build.write(host.folder / "web", {core: built[core][::-1]})
    visitor = visit().open(f"{host.address}#q={QUARTER}")
    expect(visitor.answer).to_contain_text("could not start")
    build.write(host.folder / "web", built)
    visitor.press("Try again")
    assert visitor.answered().startswith(QUARTER)


def test_the_manifest_makes_it_installable_from_any_folder(built):
    manifest = json.loads(built["manifest.json"])
    assert (manifest["start_url"], manifest["display"]) == ("./", "standalone")
    for icon in manifest["icons"]:
        width = int.from_bytes(built[icon["src"]][16:20], "big")
        assert icon["sizes"] == f"{width}x{width}"
    assert {"192x192", "512x512"} <= {icon["sizes"] for icon in manifest["icons"]}


def test_a_build_does_not_replace_a_folder_of_other_files(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SystemExit, match="holds other files"):
        build.build(tmp_path)
