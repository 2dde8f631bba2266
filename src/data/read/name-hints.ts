// What a column's name suggests. It is never enough alone: the values must fit too.

/** "numKids_2" is "num kids 2". */
function wordsOf(name: string): string {
  const spaced = name.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ');
  return spaced
    .replace(/[\s_.:()-]+/g, ' ')
    .trim()
    .toLowerCase();
}

function anywhere(words: string): RegExp {
  return new RegExp(`(^| )(${words})( |$)`);
}

/** The whole name, or with "no" or the like after it. */
function alone(words: string): RegExp {
  return new RegExp(`^(${words}) ?(no|nr|num|number)?$`);
}

const HINTS = {
  rowNumber: alone('row|index|idx|obs|observation|case|record|serial|seqn?|no|nr|num|number|#|unnamed 0|level 0'),
  id: /(^| )(id|idnum|idno|idcode)$|^id |^(p|s|hh|uu?|case|subj|subject|user|person|patient|school|class|child|fam|study|firm|state|county)id$/,
  /** "Employee number", but not "number of employees". */
  numbering: /\p{L} (no|nr|num|number)$|(^| )(tele)?phone$/u,
  individual: alone(
    'subject|subj|participant|patient|respondent|person|individual|sujet|individu|sujeto|paciente|proband|versuchsperson',
  ),
  group: alone(
    'school|class|classroom|teacher|student|pupil|child|mother|family|household|site|cent(er|re)|clinic|hospital|cluster|firm|company|country|state|county|district|village|city|store|team|plot|block|batch|litter|herd|animal|rat|mouse|chick|cow|pig|dog|bird|tree|plant|unit|group|pair|rater|judge|juge|assessor|panell?ist|item|study|station|farm|lake|nest|cage|tank|ward|lab',
  ),
  code: /(^| )(zip|fips|postcode|zipcode|code)$/,
  date: /(^| )(date|datum|fecha|dob|yyyymmdd)( |$)|^day$/,
  progression: anywhere('.?years?|yr|jahr|année|año|age|dose|temp|temperature|depth|distance'),
  signed: /(^| )(days?|temp|temperature|change|diff|delta|lag)( |$)|dy$/,
  count:
    /(^| )(n?children|\p{L}*kids|siblings|n?sibs|n?adults|parity|visits|(bed|bath)?rooms|persons|cars|doors|cyl|cylinders|count|hours|times|per (day|week|month|year)|(hh|household|family|fam) ?size)( |$)|^(n|num|number|no of|nb) \p{L}/u,
  rating: anywhere(
    'ratings?|likert|score|stars|grade|stage|severity|satisfaction|agreement|importance|quality|pain|rank|rang|quartile|quintile|decile|age|agegroup|agegrp|years|dose|educ?|education|income',
  ),
  nominal: anywhere(
    'id|code|type|kind|firm|category|region|state|country|city|district|area|site|cent(er|re)|race|ethnicity|ethnic|religion|marital|occupation|job|industry|sector|party|colou?r|species|brand|group|treatment|trt|arm|condition|block|batch|plot|cluster|subject|rep|replicate|season|month|weekday',
  ),
  variables:
    /^(variables?|vars?|features?|genes?|probes?|proteins?|metabolites?|transcripts?|otus?|taxon|taxa|indicators?|measures?|parameters?|attributes?|series)( (id|name|symbol))?$|^id ref$/,
  quantity: /^(series|indicator|variable|measure|parameter|metric|element|analyte|na item)( (name|code))?$/,
  value: /^(obs )?(value|result)$|^(x |yr )?(19|20)\d\d( |$)/,
  cases: /^(samples?|subjects?|patients?|participants?|respondents?|persons?|cases?|obs|id|date|time|s|p)( |$)/,
};

/** Several hints are tried on each of up to 50,000 names in turn. */
let latest = { name: '', words: '' };

export function suggests(name: string, hint: keyof typeof HINTS): boolean {
  if (latest.name !== name) latest = { name, words: wordsOf(name) };
  return HINTS[hint].test(latest.words);
}
