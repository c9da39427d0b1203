"""Small things that several parts of the interface need."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path

from qgis.core import Qgis
from qgis.gui import QgsMessageBar, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QIcon
from qgis.PyQt.QtWidgets import QApplication, QLabel, QPushButton, QSizePolicy
from qgis.utils import iface

from ..i18n import tr

_ICONS = Path(__file__).parents[1] / "icons"


def icon(name: str) -> QIcon:
    return QIcon(str(_ICONS / f"{name}.svg"))


def plain_label(text: str = "") -> QLabel:
    """One that wraps, never widens its panel, and never takes a user's text for HTML."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    policy = label.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    label.setSizePolicy(policy)
    label.setText(text)
    return label


def as_tip(text: str) -> str:
    """A tooltip that wraps, and shows a user's text as it is."""
    return f"<p>{escape(text)}</p>" if text else ""


def tint(status: str, review: str) -> QColor:
    """Behind a row's result: red if it failed, and orange if it is flagged. It suits a dark theme too."""
    colour = QColor("#c4302b" if status != "ok" else "#e87700" if review else "#2b8a3e")
    colour.setAlpha(48)
    return colour


def copy(text: str) -> str:
    """Put the text on the clipboard, and give the words that say so."""
    QApplication.clipboard().setText(text)
    return tr("Copied {text}").format(text=text)


def tell(
    text: str,
    is_warning: bool = False,
    offers: Mapping[str, Callable[[], object]] | None = None,
    bar: QgsMessageBar | None = None,
) -> None:
    """In the message bar, in place of the plugin's last message. `offers` are buttons, which make it stay."""
    bar = iface.messageBar() if bar is None else bar
    withdraw(bar)
    level = Qgis.MessageLevel.Warning if is_warning else Qgis.MessageLevel.Info
    seconds = 0 if offers else 10 if is_warning else 6
    item = QgsMessageBarItem(tr("Dominion Land Survey"), escape(text, quote=False), level, seconds)

    def take(offer: Callable[[], object]) -> None:
        withdraw(bar)
        offer()

    for words, offer in (offers or {}).items():
        button = QPushButton(words)
        button.clicked.connect(lambda _, offer=offer: take(offer))
        item.layout().addWidget(button)
        sip.transferto(button, button)  # Python would collect the button's slot while it is still on show.
    bar.pushItem(item)


def withdraw(bar: QgsMessageBar) -> None:
    for item in bar.items():
        if item.title() == tr("Dominion Land Survey"):
            bar.popWidget(item)
