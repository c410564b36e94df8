"""The names of the SVD's fields: IMO Compendium number, Compendium name, and the SVD library's name."""

import re

from analysis.readers.logs.headers.vocabulary import folded

# A star marks a name that other noon reports are unlikely to have.
_FIELDS = """
0603 Ship reporting date time | ShipReportingDate
0191 Voyage number
0597 Event type | Event type coded
0600 Elapsed time
0601 Ship position when reporting latitude * | ShipLatitude
0602 Ship position when reporting longitude * | ShipLongitude
0111 Port of departure coded * | DeparturePortCode
0108 Port of arrival coded * | ArrivalPortCode
---- Port of departure name | DeparturePortName
---- Port of arrival name | ArrivalPortName
0612 Distance through water
0613 Distance over ground
0333 Speed over ground
0616 Speed through water
0617 Speed propeller *
0332 Course over ground
0620 Ship true heading *
0357 Ship draught
0621 Draught forward
0622 Draught aft
0625 Wind force
0360 Wind direction coded | WindDirection
0626 Wind direction estimated relative *
0627 Wind direction estimated true * | WindDirectionEstimated
0628 Air temperature
0629 Atmospheric pressure
0363 State of the sea | State of the sea coded | StateOfSea
0630 Sea direction relative
0631 Sea direction true | SeaDirection
0632 Sea height
0633 Swell direction relative
0634 Swell direction true | SwellDirection
0635 Swell height
0636 Ocean current direction relative *
0637 Ocean current direction true | OceanCurrentDirection
0638 Ocean current direction weather provider *
0024 Cargo item gross weight | GrossWeight
0650 Total numbers of containers TEU | TotalContainersTEU
0654 Fuel type | Fuel type coded
0680 Fuel type trade name | Fuel type trade name coded
0664 Fuel lower heating value
0881 Fuel lower calorific value | Fuel lower calorific value LCV
0669 Total fuel quantity consumed | TotalFuelConsumed
0670 Fuel consumed by main engine *
0671 Fuel consumed by diesel electric propulsion *
0672 Fuel consumed by diesel generator *
0673 Fuel consumed by auxiliary boiler *
0893 Fuel consumed by auxiliary engine *
0901 Fuel consumed by incinerator
0902 Fuel consumed by inert gas generators GCUs | Fuel consumed by inert gas generators / GCUs
0903 Fuel consumed by other fuel consuming devices | FuelConsumedByOtherDevices
0674 Fuel quantity remaining onboard | FuelRemainingOnBoard
"""
_ROWS = [(line[:4], line[5:].split(" | ")) for line in _FIELDS.strip().splitlines()]
_KEYS = {
    folded(spelling): folded(names[0]) for number, names in _ROWS for spelling in (f"IMO{number}", *names)
}
DISTINCTIVE_KEYS = frozenset(folded(names[0]) for _, names in _ROWS if "*" in names[0])
_NUMBER = re.compile(r"(?i)IMO ?(\d{4})(?!\d)")
_SECTION = re.compile(r"^(General|PortAndRoute|SpeedAndDistance|Weather|Cargo|FuelAndBunker)[._]")


def field_key(header: str) -> str:
    """One key for all the names of a field; empty for a header that is not in the list above."""
    number = _NUMBER.search(header)
    return _KEYS.get(f"imo{number[1]}" if number else folded(_SECTION.sub("", header)), "")
