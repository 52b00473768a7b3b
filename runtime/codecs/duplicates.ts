const MAX_REPORTS = 100;
const MAX_REPORT_LENGTH = 4096;

/** Collects reports of duplicate keys. A hostile body can make them neither many nor long. */
export function duplicateReporter(reports: string[] | undefined): (describe: () => string) => void {
  let remaining = MAX_REPORTS;
  return (describe) => {
    if (!reports || remaining-- <= 0) return;
    const report = describe().slice(0, MAX_REPORT_LENGTH).toWellFormed();
    if (!reports.includes(report)) reports.push(report);
  };
}
