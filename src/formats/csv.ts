// Writes tables for spreadsheets.
import Papa from 'papaparse';

/** Papa's own pattern misses text of several lines. */
const FORMULA = /^[=+\-@\t\r]/;

/** The mark at its start tells spreadsheets that it is UTF-8. Text that would be taken for a formula gets a quote. */
export function csvText(fields: string[], data: (string | number | undefined)[][]): string {
  return `\uFEFF${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA }).trimEnd()}\r\n`;
}
