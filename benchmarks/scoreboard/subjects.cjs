// Packages from npm, each called in its documented way.
const pcorrtest = require("@stdlib/stats-pcorrtest");
const { jStat } = require("jstat");
const simple = require("simple-statistics");
const Statistics = require("statistics.js");

const special = (name) => require(`@stdlib/math-base-special-${name}`);
const table = (x, y) =>
  new Statistics(x.map((value, row) => ({ x: value, y: y[row] })), { x: "metric", y: "metric" },
    { suppressWarnings: true });

module.exports = {
  stdlib: {
    pearson: (x, y) => pcorrtest(x, y),
    betai: (a, b, x) => special("betainc")(x, a, b),
    gammq: (a, x) => special("gammainc")(x, a, true, true),
    gammln: special("gammaln"),
    erfcc: special("erfc"),
  },
  jstat: {
    pearson: (x, y) => jStat.corrcoeff(x, y),
    spearman: (x, y) => jStat.spearmancoeff(x, y),
    betai: (a, b, x) => jStat.ibeta(x, a, b),
    gammq: (a, x) => 1 - jStat.lowRegGamma(a, x), // it has no upper tail of its own
    gammln: jStat.gammaln,
    erfcc: jStat.erfc,
  },
  simple: { pearson: simple.sampleCorrelation, spearman: simple.sampleRankCorrelation },
  statistics: {
    pearson: (x, y) => table(x, y).correlationCoefficient("x", "y").correlationCoefficient,
    spearman(x, y) {
      const found = table(x, y).spearmansRho("x", "y", true);
      return [found.rho, found.significanceStudent.pTwoTailed];
    },
    kendall(x, y) {
      const { b } = table(x, y).kendallsTau("x", "y");
      return [b.tauB, b.pTwoTailed];
    },
  },
};
