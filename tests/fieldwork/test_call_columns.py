import csv

import pytest

from dls_gis.errors import DLSError
from dls_gis.fieldwork.calls import read_calls


def read(table):
    return read_calls(list(csv.DictReader(table.split("|"))))


@pytest.mark.parametrize(
    "table",
    [
        "Direction,Distance|S 45 30 W,660 ft|E,330 ft",
        "Course,Direction,Length (ft)|1,S 45 30 W,660|2,E,330",
        "Course,Distance|S45°30'W,10 ch|East,5 ch",
        "Course,Dist_ft|225.5,660|90,330",
        "Line,Heading,Horiz. Dist. (feet)|1-2,225 30,660|2-3,90,330",
        "Leg,Brng,Chains|A,S 45 30 W,10|B,E,5",
        "Record Bearing,Record Distance|S 45 30 W,660'|E,330'",
        "Bearing (D M S),Length in Links|225 30 00,1000|90 00 00,500",
        "Azimuth (decimal degrees),HD (m)|225.5,201.168|90,100.584",
        "Orientation,Longueur (pieds)|S 45 30 O,660|Est,330",
        "Bearing,Chains,Links|S 45 30 W,10,0|E,,500",
        "Bearing,Feet,Inches|S 45 30 W,660,0|E,330,",
        "N/S,Deg,Min,Sec,E/W,Feet|S,45,30,00,W,660|,,,,E,330",
        "NS,Bearing,EW,Feet|S,45 30,W,660|,90,E,330",
        "D,M,S,Distance|225,30,0,660 ft|90,0,0,330 ft",
        "Quadrant,Bearing,Distance|SW,45°30',660 ft|NE,90,330 ft",
        "Bearing,Direction,Distance|45.5,south-west,660 ft|,E,330 ft",
        "Azimuth,Direction,Distance|225.5,SW,660 ft|90,NE,330 ft",
        "Bearing,Direction,Distance|S 45 30 W,southwesterly,660 ft|N 90 E,easterly,330 ft",
        "Bearing,Minutes,Distance,Twp|225,30,660 ft,23|90,,330 ft,23",
        "Sec,Bearing,Distance,Side,Description|16,225.5,660 ft,west,N|16,90,330 ft,left of fence,S",
        "Direction (azimuth),Side length|225.5,10 ch|90,5 ch",
        "Direction of travel,Distance (chains & links)|S 45 30 W,10.00|E,5.00",
        "Bearing (from north),Distance,Distance north|225.5,10 ch,7|90,5 ch,0",
        "Bearing1,Length / Distance|S 45 30 W,660 ft|E,330 ft",
        "Quadrant,Angle,Distance|SW,45 30,660 ft|SE,90,330 ft",
        "Direction,Angle,Distance|S 45 30 W,88,660 ft|E,92,330 ft",
        "Bearing,Distance,N/S,E/W,Quadrant,Min|S 45 30 W,660 ft,-462.6,-470.7,3,1|N 90 E,330 ft,0,330,1,1",
        "Azimuth,Distance,N/S,E/W|225.5,660 ft,-462.6,-470.7|90,330 ft,0,330",
        "Bearing,Record bearing,Distance,Measured distance|S 45 30 W,SW,660 ft,1 m|E,E,330 ft,1 m",
        "Call|S 45°30' W 660 ft|E 5 chains",
        'No,Description|1,"thence S 45°30\' W, a distance of 660 feet;"|2,thence 330 feet east',
        "Bearing & Distance|S 45 30 W 660'|due east 20 rods more or less",
    ],
)
def test_ways_of_heading_the_same_two_courses(table):
    courses = read(table).courses
    assert [value for course in courses for value in course[:2]] == pytest.approx(
        [225.5, 201.168, 90, 100.584]
    )


@pytest.mark.parametrize(
    "table",
    [
        "Bearing,Distance,Radius,Direction|N,100 m,,|,157.0796 m arc,100 m,right",
        "Direction,Distance,Radius|N,100 m,|right,157.0796 m arc,100 m",
        "Direction,Distance,Radius,ArcLength,Side|N,100 m,,,|,,100 m,157.0796 m,R",
        "Course,Distance,Radius,Delta,Direction|N,100 m,,,|,,100 m,90,CW",
    ],
)
def test_a_direction_may_be_a_curves_turn(table):
    assert read(table).courses[1][:4] == pytest.approx((45, 100 * 2**0.5, 100, 90), abs=0.001)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Course,Distance|1,5 m|2,5 m|3,5 m", "no bearing column"),
        ("Line,Distance|1-2,5 m|2-3,5 m|3-1,5 m", "no bearing column"),
        ("Line,Distance|C,5 m|D,5 m|E,5 m", "no bearing column"),
        ("S 45 W,10 ch|N,5 ch", "no headings"),
        ("Quadrant,Value,Distance|NE,10,5 m", "no bearing column"),
        ("Angle,Distance|90,5 m", "no bearing column"),
        ("Azimuth from south,Distance|90,5 m", "from north"),
        ("Magnetic bearing,Distance|N,5 m", "declination"),
        ("Grid Direction,Distance|N,5 m", "convergence"),
        ("Bearing,Slope distance (m)|N,5", "level"),
        ("Bearing,Distance (mm)|N,5", "no distance column"),
        ("Bearing,Feet,Metres|N,33,10", "could be the distance"),
        ("Bearing,Chains,Links|N,20,2000", "given twice"),
        ("Record bearing,Measured bearing,Distance|N,N,5 m", "could be the bearing"),
        ("Bearing,Direction,Distance|N 45 E,SW,5 m", "Course 1: .* disagree"),
        ("Azimuth,Direction,Distance|45,NW,5 m", "disagree"),
        ("Bearing,Direction,Distance|N 45 E,46,5 m", "disagree"),
        ("Bearing,Min,Distance|45.5,30,5 m", "whole number"),
        ("Deg,Min,E/W,Distance|45,30,E,5 m", "needs N or S"),
        ("Direction,Distance|up the hill,5 m", "no bearing"),
        ("Bearing,Remark|45° 30',fence", "no distance column"),
        ("Call|N 45 E 20 ch|135 30 200 ft", "Course 2: Put a comma"),
    ],
)
def test_what_has_two_readings_is_refused(table, cause):
    with pytest.raises(DLSError, match=cause):
        read(table)


def test_a_compass_bearing_may_be_magnetic():
    assert "declination" in read("Compass Bearing,Distance|N 10 E,5 m").notes[0]
