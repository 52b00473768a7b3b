// kube-apiserver's bounds, which dashboards and alerts name.

export const REQUEST_SECONDS = [
  0.005, 0.025, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 45, 60,
];
export const RESPONSE_BYTES = [1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
export const ACCESS_SECONDS = Array.from({ length: 15 }, (_, power) => 2 ** power / 1000);
export const ADMISSION_SECONDS = [0.005, 0.025, 0.1, 0.5, 1, 2.5];
export const WEBHOOK_SECONDS = [...ADMISSION_SECONDS, 10, 25];
export const FLOW_CONTROL_SECONDS = [0, 0.005, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];
