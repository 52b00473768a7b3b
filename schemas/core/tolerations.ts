import { field, type FieldError } from 'kindsmith/hooks';
import { labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';

type Toleration = {
  key?: string;
  operator?: string;
  value?: string;
  effect?: string;
  tolerationSeconds?: number | bigint;
};

const EFFECTS = ['NoSchedule', 'PreferNoSchedule', 'NoExecute'];
const OPERATORS = ['Equal', 'Exists'];
/** These are behind a feature gate that is off. */
const COMPARISONS = ['Lt', 'Gt'];

function validateOperator({ operator, value = '' }: Toleration, path: string): FieldError[] {
  if (operator === 'Exists')
    return value ? [field.invalid(path, value, "value must be empty when `operator` is 'Exists'")] : [];
  if (operator && operator !== 'Equal')
    return [
      field.notSupported(
        path,
        operator,
        COMPARISONS.includes(operator) ? [...OPERATORS, ...COMPARISONS] : OPERATORS,
      ),
    ];
  const complaints = labelValue(value);
  return complaints.length > 0 ? [field.invalid(path, value, complaints.join(';'))] : [];
}

export function validateTolerations(
  tolerations: readonly Toleration[] | undefined,
  path: string,
): FieldError[] {
  return checkEach(path, tolerations, (toleration, at) => {
    const { key, operator = '', effect = '', tolerationSeconds } = toleration;
    const errors = checkText(`${at}.key`, key || undefined, qualifiedName);
    if (!key && operator !== 'Exists') {
      const why = 'operator must be Exists when `key` is empty, which means "match all values and all keys"';
      errors.push(field.invalid(`${at}.operator`, operator, why));
    }
    if (tolerationSeconds !== undefined && effect !== 'NoExecute')
      errors.push(
        field.invalid(`${at}.effect`, effect, "effect must be 'NoExecute' when `tolerationSeconds` is set"),
      );
    return errors.concat(
      validateOperator(toleration, `${at}.operator`),
      checkOneOf(`${at}.effect`, effect || undefined, EFFECTS),
    );
  });
}
