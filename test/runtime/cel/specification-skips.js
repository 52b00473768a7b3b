// The cases of CEL's specification that do not apply to Kubernetes, by a pattern for their path or their content.
const SKIPS = [
  { why: 'needs protobuf messages', path: /^(dynamic|enums|proto2|proto2_ext|proto3)\// },
  { why: 'needs protobuf messages', content: /TestAllTypes|google\.protobuf\.\w+ ?\{|objectValue/ },
  { why: 'an extension that Kubernetes lacks', path: /^(bindings|block|encoders|math)_ext\// },
  { why: 'Kubernetes lacks quoted field names', path: /^fields\/quoted_map_fields\// },
  { why: 'Kubernetes has no containers', content: /"container":/ },
  { why: 'needs functions that the case declares', content: /"function":/ },
  // kube-apiserver v1.36.3 departs from the specification in these, and we follow it.
  {
    why: 'Kubernetes lets a map literal have double keys and repeated keys',
    path: /\/map_(key_float|value_repeat_key|value_repeat_key_heterogeneous)$/,
  },
  {
    why: 'in Kubernetes an optional field of a scalar is absent, not an error',
    path: /\/map_(null_entry_no_such_key|present_key_invalid_field)$/,
  },
  { why: 'in Kubernetes a search from beyond the end gives -1', path: /\/(last)?indexof_out_of_range$/ },
  {
    why: 'Kubernetes has an older `format`, which prints exponents, infinities, lists and maps in its own way',
    path: /^string_ext\/format\/(.*scientific notation.*|.*infinity support.*|NaN support for decimal|(list|map) support.*|dyntype support for (lists|maps))$/,
  },
];

export function reasonToSkip(each) {
  return SKIPS.find(({ path, content }) => path?.test(each.path) ?? content.test(JSON.stringify(each)))?.why;
}
