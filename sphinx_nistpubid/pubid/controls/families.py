"""Names the families and functions into which the catalogues sort their controls."""

from __future__ import annotations

from .catalogs import CATALOGS
from .control import Control, label_in

_OF_SP_800_53 = {
    "AC": "Access Control",
    "AT": "Awareness and Training",
    "AU": "Audit and Accountability",
    "CA": "Assessment, Authorization, and Monitoring",
    "CM": "Configuration Management",
    "CP": "Contingency Planning",
    "IA": "Identification and Authentication",
    "IR": "Incident Response",
    "MA": "Maintenance",
    "MP": "Media Protection",
    "PE": "Physical and Environmental Protection",
    "PL": "Planning",
    "PM": "Program Management",
    "PS": "Personnel Security",
    "PT": "Personally Identifiable Information Processing and Transparency",
    "RA": "Risk Assessment",
    "SA": "System and Services Acquisition",
    "SC": "System and Communications Protection",
    "SI": "System and Information Integrity",
    "SR": "Supply Chain Risk Management",
}
# SP 800-171 and SP 800-172 number these families from 1.
_NUMBERED = "AC AT AU CM IA IR MA MP PS PE RA CA SC SI PL SA SR"
_OF_REQUIREMENTS = {
    str(number): _OF_SP_800_53[letters] for number, letters in enumerate(_NUMBERED.split(), 1)
} | {"10": "Physical Protection", "12": "Security Assessment and Monitoring"}
_OF_OLD_REQUIREMENTS = _OF_REQUIREMENTS | {"12": "Security Assessment"}
_FUNCTIONS = {
    "GV": "Govern",
    "ID": "Identify",
    "PR": "Protect",
    "DE": "Detect",
    "RS": "Respond",
    "RC": "Recover",
    "CT": "Control",
    "CM": "Communicate",
}
# The AI RMF needs no row, because the label of each function is its name.
_TITLES = {
    "SP 800-53r5": _OF_SP_800_53,
    "SP 800-53r4": _OF_SP_800_53 | {"CA": "Security Assessment and Authorization"},
    "CSF 2.0": _FUNCTIONS,
    "CSF 1.1": _FUNCTIONS,
    "SP 800-171r3": _OF_REQUIREMENTS,
    "SP 800-171r2": _OF_OLD_REQUIREMENTS,
    "SP 800-172r3": _OF_REQUIREMENTS,
    "SP 800-172": _OF_OLD_REQUIREMENTS,
    "SSDF 1.1": {
        "PO": "Prepare the Organization",
        "PS": "Protect Software",
        "PW": "Produce Well-Secured Software",
        "RV": "Respond to Vulnerabilities",
    },
    "Privacy Framework 1.0": _FUNCTIONS,
}


def family_heading(control: Control) -> str:
    """Return the label and the title of the control's family, as in "AC Access Control"."""
    steps = control.steps[:2] if control.steps[0].isdigit() else control.steps[:1]
    catalog = CATALOGS.get(control.catalog)
    label = label_in(catalog.form.printed, steps) if catalog else ".".join(steps)
    return f"{label} {_TITLES.get(control.catalog, {}).get(steps[-1], '')}".rstrip()
