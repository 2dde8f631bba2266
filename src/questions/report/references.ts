// The works that a methods paragraph cites.

const REFERENCES = {
  'Angrist, Imbens and Rubin 1996':
    'Angrist JD, Imbens GW, Rubin DB (1996). Identification of causal effects using instrumental variables. Journal of the American Statistical Association 91, 444–455.',
  'Austin and Stuart 2015':
    'Austin PC, Stuart EA (2015). Moving towards best practice when using inverse probability of treatment weighting (IPTW) using the propensity score to estimate causal treatment effects in observational studies. Statistics in Medicine 34, 3661–3679.',
  'Cinelli and Hazlett 2020':
    'Cinelli C, Hazlett C (2020). Making sense of sensitivity: extending omitted variable bias. Journal of the Royal Statistical Society B 82, 39–67.',
  'Hernán and Robins 2020': 'Hernán MA, Robins JM (2020). Causal Inference: What If. Chapman & Hall/CRC.',
  'Kish 1965': 'Kish L (1965). Survey Sampling. Wiley.',
  'Maathuis, Kalisch and Bühlmann 2009':
    'Maathuis MH, Kalisch M, Bühlmann P (2009). Estimating high-dimensional intervention effects from observational data. Annals of Statistics 37, 3133–3164.',
  'MacKinnon and White 1985':
    'MacKinnon JG, White H (1985). Some heteroskedasticity-consistent covariance matrix estimators with improved finite sample properties. Journal of Econometrics 29, 305–325.',
  'Pearl 1995': 'Pearl J (1995). Causal diagrams for empirical research. Biometrika 82, 669–688.',
  'Perković et al. 2018':
    'Perković E, Textor J, Kalisch M, Maathuis MH (2018). Complete graphical characterization and construction of adjustment sets in Markov equivalence classes of ancestral graphs. Journal of Machine Learning Research 18(220), 1–62.',
  'Robins, Rotnitzky and Zhao 1994':
    'Robins JM, Rotnitzky A, Zhao LP (1994). Estimation of regression coefficients when some regressors are not always observed. Journal of the American Statistical Association 89, 846–866.',
  'Shpitser and Pearl 2006':
    'Shpitser I, Pearl J (2006). Identification of joint interventional distributions in recursive semi-Markovian causal models. Proceedings of the 21st National Conference on Artificial Intelligence, 1219–1226.',
  'Staiger and Stock 1997':
    'Staiger D, Stock JH (1997). Instrumental variables regression with weak instruments. Econometrica 65, 557–586.',
  'Stefanski and Boos 2002':
    'Stefanski LA, Boos DD (2002). The calculus of M-estimation. The American Statistician 56, 29–38.',
  'VanderWeele and Ding 2017':
    'VanderWeele TJ, Ding P (2017). Sensitivity analysis in observational research: introducing the E-value. Annals of Internal Medicine 167, 268–274.',
};

type Work = keyof typeof REFERENCES;

/** Keeps track of what has been cited. */
export class Citations {
  private readonly cited = new Set<string>();

  readonly cite = (work: Work): string => {
    this.cited.add(work);
    return `(${work})`;
  };

  get references(): string[] {
    return Object.entries(REFERENCES).flatMap(([work, reference]) => (this.cited.has(work) ? [reference] : []));
  }
}

export type Cite = Citations['cite'];
