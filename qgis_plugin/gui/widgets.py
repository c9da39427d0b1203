"""Small things that several parts of the interface need."""

from __future__ import annotations

from html import escape
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QApplication, QLabel, QSizePolicy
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


def copy(text: str) -> str:
    """Put the text on the clipboard, and give the words that say so."""
    QApplication.clipboard().setText(text)
    return tr("Copied {text}").format(text=text)


def tell(text: str, is_warning: bool = False) -> None:
    """In the message bar, in place of the plugin's last message."""
    bar, title = iface.messageBar(), tr("Dominion Land Survey")
    for item in bar.items():
        if item.title() == title:
            bar.popWidget(item)
    level = Qgis.MessageLevel.Warning if is_warning else Qgis.MessageLevel.Info
    bar.pushMessage(title, escape(text, quote=False), level, 10 if is_warning else 6)
