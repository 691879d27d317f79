// Packages from npm, each called in its documented way.
const pcorrtest = require("@stdlib/stats-pcorrtest");
const { jStat } = require("jstat");
const simple = require("simple-statistics");
const Statistics = require("statistics.js");

const table = (x, y) =>
  new Statistics(x.map((value, row) => ({ x: value, y: y[row] })), { x: "metric", y: "metric" },
    { suppressWarnings: true });

module.exports = {
  stdlib: { pearson: (x, y) => pcorrtest(x, y) },
  jstat: {
    pearson: (x, y) => jStat.corrcoeff(x, y),
    spearman: (x, y) => jStat.spearmancoeff(x, y),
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
