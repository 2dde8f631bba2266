// Orders of English words that ratings commonly use. Words between bars share a step.

const MIDDLE = 'neutral|neither|undecided|in between|mixed|indifferent';

/** From "extremely bad" to "extremely good", for any two opposites. */
function between(low: string, high: string): string {
  const degrees = [
    'completely|totally|entirely|definitely',
    'extremely|very strongly',
    'very|strongly|highly',
    'mostly|quite',
    '',
    'moderately|fairly|rather|pretty',
    'somewhat|partly|partially|tend to|probably',
    'slightly|a little|a bit|mildly',
  ];
  const graded = (word: string): string[] =>
    degrees.map((adverbs) =>
      adverbs
        .split('|')
        .flatMap((adverb) => [`${adverb} ${word}`, `${word} ${adverb}`])
        .join('|'),
    );
  const neither = ['nor', 'or'].flatMap((or) => [`neither ${low} ${or} ${high}`, `neither ${high} ${or} ${low}`]);
  return [...graded(low), [MIDDLE, ...neither].join('|'), ...graded(high).reverse()].join(' < ');
}

/** From "not at all good" to "extremely good". Without a quality, the adverbs stand alone. */
export function degreesOf(quality: string): string {
  const steps = [
    'not at all',
    'not',
    'not very|not too|not so|not really|not much',
    'slightly|a little|a little bit|a bit|little',
    'somewhat|some',
    'moderately|fairly|pretty|rather',
    '',
    'quite|quite a bit|quite a lot|mostly',
    'very|very much|a lot|highly',
    'extremely|a great deal',
    'completely|totally',
  ].map((adverbs) => adverbs.replace(/$|(?=\|)/g, () => ` ${quality}`));
  return [`${steps[0]}|not ${quality} at all`, ...steps.slice(1)].join(' < ');
}

const OPPOSITES = [
  ['disagree', 'agree'],
  ['dissatisfied', 'satisfied'],
  ['unsatisfied', 'satisfied'],
  ['unlikely', 'likely'],
  ['unimportant', 'important'],
  ['unhappy', 'happy'],
  ['disapprove', 'approve'],
  ['oppose', 'support'],
  ['oppose', 'favor'],
  ['oppose', 'favour'],
  ['unfavorable', 'favorable'],
  ['unfavorably', 'favorably'],
  ['uncomfortable', 'comfortable'],
  ['inaccurate', 'accurate'],
  ['dislike', 'like'],
  ['negative', 'positive'],
  ['difficult', 'easy'],
  ['false', 'true'],
];

export const KNOWN_SCALES: readonly string[] = [
  'never|none of the time < almost never|hardly ever|very rarely < rarely|seldom|a little of the time < occasionally|once in a while < sometimes|some of the time < about half the time < fairly often|regularly < often|frequently < very often|very frequently < usually|most of the time|most of time|mostly < almost always|nearly always < always|all of the time|all the time',
  'never < less than once a year < yearly|annually|once a year < several times a year|a few times a year < less than monthly|less than once a month|once a month or less < monthly|once a month < several times a month|a few times a month|a few times per month < less than once a week|less than weekly < weekly|once a week|every week < several times a week|a few times a week|a few times per week|more than once a week < almost daily|almost every day < daily|once a day|every day < several times a day|more than once a day',
  'not at all < several days < more than half the days < nearly every day',
  'none|no|zero < very low|lowest < low|lo|lower < fairly low|medium low|low medium|lower middle|below average < medium|med|mid|middle|moderate|intermediate|average|normal < fairly high|medium high|upper middle|above average < high|hi|higher|upper < very high|vhigh|highest < extreme',
  'terrible|awful < very poor|very bad < poor|bad < below average < fair < average|ok|okay|neutral|indifferent|satisfactory|acceptable|adequate < above average < good < very good|vgood < great < excellent < outstanding',
  'none|no|absent|normal < minimal|trace < very mild < slight < mild|light|minor < some < moderate|medium < moderately severe < marked < severe|heavy|serious|major < very severe < extreme|critical|profound',
  'much worse < worse < somewhat worse|slightly worse|a little worse < same|average|the same|about the same|no change|unchanged < somewhat better|slightly better|a little better < better < much better',
  'much less < less|fewer < same|the same|about the same < more < much more',
  'far too little < too little|too few|too low < about right|just right < too much|too many|too high < far too much',
  'none < very few|very little < few|a few|little|a little < some < many|much|a lot < most < all',
  'tiny|very small|extra small < small < medium|mid|midsize < large|big < very large|extra large|huge',
  'very short < short < medium|average < long|tall < very long|very tall',
  'very weak < weak < moderate|medium < strong < very strong',
  'very slow < slow < moderate|medium < fast < very fast',
  'very cold < cold < cool < mild < warm < hot < very hot',
  'worst < worse < bad < good < better < best',
  'early < mid|middle < late',
  'infant < child < adolescent|teen|teenager < young|young adult < adult|middle|middle aged < old|older|elderly|senior',
  'underweight < normal|normal weight|healthy weight < overweight < obese',
  'beginner|novice < intermediate < advanced < expert',
  'freshman < sophomore < junior < senior',
  'none|no education|no schooling < primary|elementary < secondary < tertiary|higher|university',
  'less than high school|less than high school degree|lt high school|no high school < some high school < high school|high school graduate|high school degree|high school diploma < some college|some college or associate degree < junior college|associate|associates|associate degree < college|college graduate|college degree|bachelor degree|bachelor|bachelors|bachelors degree < graduate|graduate degree|graduate school|postgraduate|master|masters|masters degree < doctorate|phd',
  'first < second < third < fourth < fifth < sixth < seventh < eighth < ninth < tenth',
  'none|zero < one < two < three < four < five < six < seven < eight < nine < ten < eleven < twelve',
  ...OPPOSITES.map(([low, high]) => between(low, high)),
  between('liberal', 'conservative').replace(MIDDLE, `${MIDDLE}|moderate|middle of the road`),
];
