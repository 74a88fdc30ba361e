// Divides a sequence into labelled stretches, by Viterbi's method.

/** The cheapest label for each item in turn, where a change of label costs `cutCost(item)`. */
export function cheapestLabels(costs: readonly number[][], cutCost: (item: number) => number): number[] {
  const totals: number[][] = [];
  costs.forEach((own, item) => {
    const before = totals.at(-1) ?? own.map(() => 0);
    const changing = Math.min(...before) + cutCost(item);
    totals.push(own.map((cost, label) => cost + Math.min(before[label], changing)));
  });
  const labels: number[] = [];
  for (let item = costs.length - 1; item >= 0; item--) {
    const [least, next] = [Math.min(...totals[item]), labels[item + 1]];
    const stays = next !== undefined && totals[item][next] <= least + cutCost(item + 1);
    labels[item] = stays ? next : totals[item].indexOf(least);
  }
  return labels;
}
