// Figures as the tables show them.
export const round = (value) => Number(value.toPrecision(3));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const atLeast = (value, bound) => ({ bound: `≥ ${bound}`, met: value >= bound });
export const atMost = (value, bound) => ({ bound: `≤ ${bound}`, met: value <= bound });
