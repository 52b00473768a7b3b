import { lazy } from '../../values/lazy.js';
import { indexFunctions, type Library } from '../environment.js';
import { conversions } from './conversions.js';
import { interpolation } from './interpolation.js';
import { lists } from './lists.js';
import { namedFormats } from './named-formats.js';
import { network } from './network.js';
import { operators } from './operators.js';
import { optionals } from './optionals.js';
import { quantities } from './quantities.js';
import { regex } from './regex.js';
import { semver } from './semver.js';
import { sets } from './sets.js';
import { strings } from './strings.js';
import { time } from './time.js';
import { urls } from './urls.js';

/** What Kubernetes offers to every expression. */
const LIBRARIES: readonly Library[] = [
  operators,
  conversions,
  time,
  optionals,
  strings,
  interpolation,
  regex,
  lists,
  sets,
  urls,
  network,
  quantities,
  namedFormats,
  semver,
];

export const standardFunctions = lazy(() => indexFunctions(LIBRARIES));
