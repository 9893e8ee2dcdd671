"""Columns that a layout does not read, but that would change what its rows mean.

People head such columns in many ways, so each is recognised by its heading or by its values. A
table that has one is refused, because reading it without that column would give a wrong result.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

_NOTHING = "(?!)"
_SPACING = re.compile(r"[\s_]|(?<=.)[-\u2013]")
_DOLLARS = re.compile(r"^(?:cad\$?|ca?\$|\$cad?|dollars?)")
_PER = re.compile("per(?=[kmg]w)")
_NOTES = "(.*(note|comment|remark|memo)s?|description|hedges?)"


def plain(text: str) -> str:
    """A word or unit in the form that the patterns here expect: `CAD per MWh` becomes `$/mwh`."""
    text = _SPACING.sub("", unicodedata.normalize("NFKC", text[:100]).casefold())
    text = _DOLLARS.sub("$", _PER.sub("/", text))
    return f"${text}" if text.startswith("/") else text


@dataclass(frozen=True)
class Meaning:
    advice: str
    """Why such a table cannot be read, and what to do."""
    headings: str = _NOTHING
    """A pattern for the keys of headings under which any value but a usual one is refused."""
    usual: str = _NOTHING
    telling: str = _NOTHING
    """A pattern for the values that are refused under any heading."""
    tells_in_notes: bool = True
    """Those values are refused even in a column of notes."""
    in_title: str = _NOTHING
    """A pattern that is refused anywhere in a title row, or in the name of the sheet."""
    unless_column: str | None = None
    """A row is safe if it has a value in this column."""

    def test_for(self, heading_key: str) -> Callable[[str], object]:
        """A test of whether a value under this heading, in its plain form, is to be refused."""
        patterns = [_NOTHING]
        if re.fullmatch(self.headings, heading_key):
            patterns.append(f"(?!(?:{self.usual})$).*")
        if self.tells_in_notes or not re.fullmatch(_NOTES, heading_key):
            patterns.append(self.telling)
        return re.compile("|".join(patterns)).fullmatch


STATUS_HEADINGS = "(bid|order|outage|request|row|trade)?status|statut"
CANCELLED = "cancel(l?ed)?|withdrawn|deleted?|removed|rejected|denied|void(ed)?|revoked|annulée?"
STANDING = (
    "active|actual|valid|ok|open|live|firm|final|new|ready|current|standing|revised|updated"
    "|submitted|accepted|confirmed|(advance|final)?approved|won|awarded|cleared|paid|issued|held"
    "|settled|planned|unplanned|scheduled|forced|started|inprogress|ongoing|implemented|extended"
    "|out|o/s|outofservice|completed?|closed|ended|finished|done|restored"
    "|resolved|returned|rts|expired"
)
_REMOVE_THE_ROW = "remove the rows that do not count"
_NOT_A_FIGURE = "(?![-+$.(]*[0-9]).*"
_NO, _NOT_NO = "no?|false|0", "(?!(no?|false|0)$).*"
_STEP_FIGURE = "(price|px|mw|qty|quantity|vol|volume)"

NOT_COUNTING = (
    Meaning(
        f"{_REMOVE_THE_ROW}, or head the column `status`",
        headings="(is)?(cancel(l?ed)?|deleted?|withdrawn|void|excluded?|skip|ignore)(on|at|date)?",
        usual=_NO,
        telling=CANCELLED,
        in_title=r"^(cancell?ed|withdrawn)\b",
    ),
    Meaning(
        _REMOVE_THE_ROW,
        headings="(is)?(active|included?|submit|enabled|approved|confirmed)",
        usual=_NOT_NO,
    ),
    Meaning(
        _REMOVE_THE_ROW,
        headings="state|stage|action",
        usual="(?!(remove|draft|proposed|postponed|deferred|onhold)$).*",
    ),
)
SALES = Meaning(
    "every row is a purchase unless it is a bid whose column `side` says `sell`",
    headings="(bid|trade|order)?side|b(uy)?(or)?s(ell)?|sell(or)?buy|bid(or)?(offer|ask)"
    "|l(ong)?(or)?s(hort)?",
    usual=r"b|buy|bought|bid|purchase|l|long|achat|\+?1|imports?|exports?",
    telling="sell(ing)?|sale|resale|resell|sold|offer|ask|(offer)?tosell|vente|vendre",
    in_title=r"^sells?$|\b(to sell|sell (orders?|offers?|bids?))\b",
)
SALES_IN_BRIEF = Meaning(
    SALES.advice,
    headings="direction|action|position|(bid|trade|order|transaction)?type",
    usual="(?!(s|short)$).*",
)
SALE_FLAGS = (
    Meaning(SALES.advice, headings="(is|to)?(sell|sale|short)(flag)?", usual=_NO),
    Meaning(SALES.advice, headings="(is)?(buy|purchase)(flag)?", usual=_NOT_NO),
)
LAPSED_BIDS = Meaning(_REMOVE_THE_ROW, headings=STATUS_HEADINGS, usual="(?!expired$).*")
PEAK_HOURS = Meaning(
    "a right is for all hours unless a column `time_of_use` says `on-peak` or `off-peak`",
    telling="(on|off)?peak|peakw[de]|[57]x16|[27]x8|2x16|[hl]lh|he0?[2-9]he[12][0-9]",
    tells_in_notes=False,
    in_title=r"\b(on|off)[- ]?peak\b",
)
PEAK_FLAGS = (
    Meaning(PEAK_HOURS.advice, headings="(is)?(on|off)?peak(only|flag|hours)?", usual="all|-|n/?a"),
    Meaning(
        PEAK_HOURS.advice,
        headings="(time|hours?|hedge)?(class|type)|hours|product",
        usual="(?!(on|off)$).*",
    ),
)
PRICES_PER_HOUR = Meaning(
    "prices are dollars per MW for the whole period, so multiply an hourly price by its hours",
    telling=r"(\$/)?mwh|\$/mw/?(h|hr|hour|day)",
    tells_in_notes=False,
    in_title=r"(\$|cad) ?/ ?mwh|per mwh",
)
OTHER_UNITS = Meaning(
    "amounts must be in Canadian dollars, and quantities in MW",
    telling=r"(usd|us\$|\$us|eur|€|gbp|£|¢|cents)(/[kmg]w.*)?|(\$/)?[kg]wh?",
    tells_in_notes=False,
    in_title=r"\bin (usd|us ?\$|us dollars|thousands|kw|gw)",
)
OTHER_QUANTITIES = Meaning("quantities must be in MW", telling="[kg]wh?|mwh", tells_in_notes=False)
FURTHER_STEPS = Meaning(
    "give each further step a row, or a pair of columns such as `price 2` and `mw 2`",
    headings=f"(bid|step)?({_STEP_FIGURE}|bid)(step)?(mwh?)?([0-9]{{1,2}}|[b-e]|two|ii)"
    f"|(2nd|second|3rd|third|next|step[0-9]+)(step|bid)?{_STEP_FIGURE}"
    f"|(step|tier|block|tranche)[0-9]+{_STEP_FIGURE}?",
    usual=_NOT_A_FIGURE,
)
OTHER_TIME_ZONE = Meaning(
    "hours ending 1 to 24 are in EST all year, and other times take their zone from a column "
    "`time zone`, or from a heading such as `start (EDT)`",
    headings="timezone|tz|utcoffset",
    usual=r"est|easternstandard(time)?|(utc|gmt|-)0?5(:?00)?",
    telling="edt|ept|utc|gmt|[cmp][sd]t",
    tells_in_notes=False,
)
HOURS_BEYOND_24 = Meaning(
    "every day has the hours ending 1 to 24 in EST, even when clocks change",
    headings="(he|hour|hourending|hr|h)(0+|2[5-9]|[3-9][0-9]|0?[23][a-z]+)|25",
)
REPEATED_HOUR = Meaning(HOURS_BEYOND_24.advice, headings="(dst|repeatedhour)(flag)?", usual=_NO)
CAPABILITY_LEFT = Meaning(
    "it is not clear how much the path can still carry; give that in a column `capability_mw`",
    headings="(?!.*(normal|nominal|rated|inservice))"
    "(.*(mw|limit|capa[bc]|remain|avail|reduc|curtail).*|(atc|ttc|otc).*|rating)|derat.*",
    usual=rf"0+(\.0*)?|no|false|(?!y$|yes$|true$){_NOT_A_FIGURE}",
    telling="derat.*|partial(outage)?|reduction|reduced|(limited|reduced|restricted)to.*",
    unless_column="capability_mw",
)
CALLED_OFF = Meaning(
    "to cancel an outage, write Cancelled in a column `status`",
    telling=f"{CANCELLED}|cancell?ed.*|postponed.*",
)
OTHER_MARKETS = Meaning(
    "this layout is for day-ahead prices",
    telling="rtm?|realtime|predispatch|pd|forecast",
    tells_in_notes=False,
)

OF_RIGHTS = (SALES, SALES_IN_BRIEF, *SALE_FLAGS, PEAK_HOURS, *PEAK_FLAGS, *NOT_COUNTING)
OF_HOURS = (OTHER_UNITS, OTHER_TIME_ZONE, HOURS_BEYOND_24, REPEATED_HOUR, NOT_COUNTING[0])
