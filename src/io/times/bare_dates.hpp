#pragma once

// Dates that are written as one number. Each function gives seconds from 1970, or NaN if the number
// is no such date.
namespace jsrin {

/// As in 20260303, 2026030308, 202603030830 or 20260303083000.
double compact_date(double number);

/// Of the years 2001 to 2100. Nobody counts periods that high.
double unix_seconds(double number);

/// The same in seconds, or in their thousandths, millionths or billionths.
double unix_time(double number);

/// Of the years 2010 to 2040, to the second.
double spreadsheet_date(double days);

}  // namespace jsrin
