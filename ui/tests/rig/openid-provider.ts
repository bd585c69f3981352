import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import Provider, { type Configuration } from 'oidc-provider';

const HOUR = 3600;
/** Short, so that a test sees several refreshes. */
const TOKEN_SECONDS = 10;

function configuration(): Configuration {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    clients: [
      {
        client_id: 'mcdata-console',
        application_type: 'native',
        token_endpoint_auth_method: 'none',
        // For a native application, any port of the loopback address matches (RFC 8252 7.3).
        redirect_uris: ['http://127.0.0.1/callback'],
        grant_types: ['authorization_code', 'refresh_token'],
      },
    ],
    pkce: { required: () => true },
    acrValues: ['3gpp:acr:password'],
    scopes: [
      'openid',
      '3gpp:mc:data_config_management_service',
      '3gpp:mc:data_group_management_service',
    ],
    claims: { openid: ['sub'], '3gpp:mc:data_service': ['mcdata_id'] },
    // TS 33.180 wants the MCData ID in the ID token itself, and a refresh token without
    // `offline_access`.
    conformIdTokenClaims: false,
    issueRefreshToken: () => true,
    findAccount: (_, login) => ({
      accountId: login,
      claims: () => ({ sub: login, mcdata_id: `sip:${login}@mc.example` }),
    }),
    ttl: {
      AccessToken: TOKEN_SECONDS,
      IdToken: HOUR,
      RefreshToken: HOUR,
      Grant: HOUR,
      Interaction: HOUR,
      Session: HOUR,
    },
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: [randomUUID()] },
  };
}

/** The npm package oidc-provider on loopback, with its own sign-in pages, which take any password. */
export class OpenIdProvider {
  readonly issuer: string;
  /** The type of each grant that it has made, in order, or the error with which it refused one. */
  readonly grants: string[] = [];
  readonly #server: Server;

  static async start(): Promise<OpenIdProvider> {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    return new OpenIdProvider(server);
  }

  private constructor(server: Server) {
    this.#server = server;
    this.issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

    const provider = new Provider(this.issuer, configuration());
    provider.on('grant.success', ({ oidc }) => this.grants.push(String(oidc.params?.grant_type)));
    provider.on('grant.error', (_, { error }) => this.grants.push(error));
    const answer = provider.callback();
    server.on('request', (request, response) => void answer(request, response));
  }

  async stop(): Promise<void> {
    this.#server.close().closeAllConnections();
    await once(this.#server, 'close');
  }
}
