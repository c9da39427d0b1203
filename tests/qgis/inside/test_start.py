import qgis.utils
from qgis.core import QgsApplication, QgsRenderContext, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtGui import QFont, QFontInfo
from qgis.PyQt.QtXml import QDomDocument


def test_the_plugin_starts_from_the_profile_with_the_real_iface(iface, plugin):
    import dominion_land_survey.dls_gis as core

    assert isinstance(iface, QgisInterface)
    assert core.__file__.startswith(QgsApplication.qgisSettingsDirPath())
    assert qgis.utils.pluginMetadata("dominion_land_survey", "version") == core.__version__
    assert QgsApplication.processingRegistry().providerById("dls") is not None


def test_a_styles_labels_are_bold_or_regular_without_qt5s_numbers():
    from dominion_land_survey.dls_gis.layers import styles

    for name, is_bold in (("sections", True), ("quarters", False)):
        layer, document = QgsVectorLayer("Polygon?crs=EPSG:4269", name, "memory"), QDomDocument()
        document.setContent(styles.qml(name))
        assert layer.importNamedStyle(document)[0]
        font = layer.labeling().settings().format().scaledFont(QgsRenderContext())
        assert QFontInfo(font).weight() == (QFont.Weight.Bold if is_bold else QFont.Weight.Normal)
