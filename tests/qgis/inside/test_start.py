import qgis.utils
from qgis.core import QgsApplication
from qgis.gui import QgisInterface


def test_the_plugin_starts_from_the_profile_with_the_real_iface(iface, plugin):
    import dominion_land_survey.dls_gis as core

    assert isinstance(iface, QgisInterface)
    assert core.__file__.startswith(QgsApplication.qgisSettingsDirPath())
    assert qgis.utils.pluginMetadata("dominion_land_survey", "version") == core.__version__
    assert QgsApplication.processingRegistry().providerById("dls") is not None
