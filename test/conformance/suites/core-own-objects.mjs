const TRACKING = '/api/v1/namespaces/kube-system/configmaps/kube-apiserver-legacy-service-account-token-tracking';

const isRecent = (day) => /^\d{4}-\d\d-\d\d$/.test(day) && Math.abs(Date.now() - Date.parse(day)) < 2 * 86_400_000;
const tracking = async (t) => (await t.peek.get(TRACKING)).body;

export default {
  async 'a ConfigMap says since when the use of Secret-based tokens is tracked'(t) {
    await t.until('the ConfigMap', async () => (await tracking(t)).data);
    await t.get(TRACKING, {
      pick: ({ metadata, data }) => ({
        managers: metadata.managedFields.map(({ manager }) => manager),
        keys: Object.keys(data),
        isRecent: isRecent(data.since),
      }),
    });
  },

  async 'a tracking date that is no date becomes today, and other keys stay'(t) {
    await t.until('the ConfigMap', async () => (await tracking(t)).data);
    t.afterwards(() => t.peek.mergePatch(TRACKING, { data: { other: null } }));
    for (const since of ['junk', '2021-02-30', '2021-2-3', '2021-02-03T00:00:00Z', '', null]) {
      await t.setup.mergePatch(TRACKING, { data: { since, other: 'kept' } });
      await t.until('a new date', async () => isRecent((await tracking(t)).data.since));
      t.note(`after ${since}`, (await tracking(t)).data.other);
    }
  },
};
