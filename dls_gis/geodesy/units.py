"""Old measures in metres. Multiply to get metres, and divide to leave them."""

__all__ = [
    "ACRE_M2",
    "CHAIN_M",
    "CLARKE_CHAIN_M",
    "CLARKE_FOOT_M",
    "ENGINEERS_CHAIN_M",
    "FOOT_M",
    "HECTARE_M2",
    "INCH_M",
    "INDIAN_FOOT_M",
    "LINK_M",
    "METRIC_CHAIN_M",
    "MILE_M",
    "PERCH_M2",
    "ROD_M",
    "ROOD_M2",
    "TOISE_M",
    "US_SURVEY_FOOT_M",
    "VERST_M",
    "YARD_M",
]

FOOT_M = 0.3048  # the international foot, which is Canada's legal foot
CLARKE_FOOT_M = 12 / 39.370432  # the foot of Clarke's axes, and so of the 1908 tables
US_SURVEY_FOOT_M = 12 / 39.37
INDIAN_FOOT_M = 12 / 39.370142  # the foot of Everest's axes, EPSG:9080

INCH_M = FOOT_M / 12
YARD_M = 3 * FOOT_M
CHAIN_M = 66 * FOOT_M  # Gunter's
CLARKE_CHAIN_M = 66 * CLARKE_FOOT_M  # 9 parts in a million shorter
LINK_M = CHAIN_M / 100
ROD_M = CHAIN_M / 4  # also called the pole or perch
MILE_M = 80 * CHAIN_M
ENGINEERS_CHAIN_M = 100 * FOOT_M
METRIC_CHAIN_M = 10.0
VERST_M = 3500 * FOOT_M
TOISE_M = 864 / 443.296

HECTARE_M2 = 10_000.0
ACRE_M2 = 10 * CHAIN_M**2
ROOD_M2 = ACRE_M2 / 4
PERCH_M2 = ACRE_M2 / 160
