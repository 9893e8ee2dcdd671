"""The monthly financial report under IESO's element names, for parsers that read theirs."""

import calendar

from tr_settlement.schemas import FinancialReport
from tr_shared.files.exports import to_report_xml
from tr_shared.market_time import first_day
from tr_shared.money import as_text


def as_xml(report: FinancialReport) -> bytes:
    paths = [
        {
            "PathName": each.path,
            "MonthlyCongestionRents": as_text(each.rents),
            "MonthlyTRPayouts": as_text(each.payouts),
            "ManualAdjustments": as_text(each.adjustments),
            "CumulativeCongestionRents": as_text(each.cumulative_rents),
            "CumulativeTRPayouts": as_text(each.cumulative_payouts),
            "CumulativeManualAdjustments": as_text(each.cumulative_adjustments),
            "CumulativeNetBalance": as_text(each.net_balance),
            "Deadband": as_text(each.dead_band),
            "Notes": each.notes,
        }
        for each in report.paths
    ]
    month = first_day(report.month)
    body = {"TRValidityPeriod": f"{calendar.month_abbr[month.month]} {month.year}", "Path": paths}
    title = "Transmission Rights Monthly Financial Report"
    return to_report_xml("TRAMonthlyFinancial", title, report.created_at, body, report.version)
