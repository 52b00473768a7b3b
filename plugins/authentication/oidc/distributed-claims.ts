import { getOwn, isObject, type Json, type JsonObject } from '../../../runtime/values/json.js';
import { TokenFault } from './claims.js';

const memberOf = (map: Json | undefined, key: Json) =>
  isObject(map) && typeof key === 'string' ? getOwn(map, key) : undefined;

/** Adds a claim that a verified token leaves to an endpoint. `claimsAt` gives the verified claims from there. */
export async function withDistributedClaim(
  claims: JsonObject,
  name: string | undefined,
  claimsAt: (endpoint: string, bearer?: string) => Promise<JsonObject>,
): Promise<JsonObject> {
  if (!name || Object.hasOwn(claims, name)) return claims;
  const sourceName = memberOf(claims._claim_names, name);
  if (sourceName === undefined) return claims;
  try {
    const source = memberOf(claims._claim_sources, sourceName);
    if (!isObject(source)) throw new Error('source does not exist');
    const { endpoint, access_token: bearer } = source;
    if (!endpoint || typeof endpoint !== 'string') return claims;
    const value = getOwn(await claimsAt(endpoint, typeof bearer === 'string' ? bearer : undefined), name);
    if (value === undefined) throw new Error(`the endpoint's token did not contain claim: ${name}`);
    return { ...claims, [name]: value };
  } catch (error) {
    throw new TokenFault(
      `could not expand distributed claims: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
