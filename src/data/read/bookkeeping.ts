// The columns that Qualtrics adds to the answers of a survey.

const SIGNATURE = ['StartDate', 'EndDate', 'RecordedDate', 'ResponseId'];
const OF_RESPONSE =
  /^((Start|End|Recorded)Date|Status|IPAddress|Progress|Duration \(in seconds\)|Finished|ResponseId|Recipient(LastName|FirstName|Email)|ExternalReference|Location(Lat|Long)itude|DistributionChannel|UserLanguage)$/;
const OF_PAGE = /_(First Click|Last Click|Page Submit|Click Count|Browser|Operating System|Resolution)$/;

export function bookkeepingAmong(names: readonly string[]): Set<string> {
  if (!SIGNATURE.every((name) => names.includes(name))) return new Set();
  const isBrowserVersion = (name: string): boolean =>
    name.endsWith('_Version') && names.includes(name.replace(/Version$/, 'Browser'));
  return new Set(names.filter((name) => OF_RESPONSE.test(name) || OF_PAGE.test(name) || isBrowserVersion(name)));
}
