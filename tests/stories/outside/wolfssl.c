/* Does one ECCSI or SAKKE operation with wolfSSL, ROUNDS times: wolfssl ROUNDS OPERATION HEX...
 * It prints each result in hex, and ends with status 1 if wolfSSL refuses. It is a program of its own, for tests only. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wolfssl/options.h>
#include <wolfssl/wolfcrypt/eccsi.h>
#include <wolfssl/wolfcrypt/sakke.h>

#define DO(call) do { int code = (call); if (code) { fprintf(stderr, "%s: %d\n", #call, code); exit(1); } } while (0)
#define ARG(n) given[n], sizes[n]
#define SHOW(call) do { size = sizeof out; DO(call); show(out, size); } while (0)
enum { MOST = 1024, SSV = 16, POINT = 257 };

static byte given[5][MOST], out[MOST];
static word32 sizes[5], size;

static void show(const byte *octets, word32 count) {
    while (count--) printf("%02x", *octets++);
    puts("");
}

int main(int count, char **words) {
    static EccsiKey eccsi;
    static SakkeKey sakke;
    static WC_RNG random;
    static mp_int ssk;
    ecc_point *point = wc_ecc_new_point();
    byte hash[WC_MAX_DIGEST_SIZE], hash_size = sizeof hash;
    const char *operation = words[2];
    int rounds = atoi(words[1]), holds;

    for (int n = 0; n + 3 < count; n++)
        while (sscanf(words[n + 3] + 2 * sizes[n], "%2hhx", &given[n][sizes[n]]) == 1) sizes[n]++;
    DO(wc_InitRng(&random) || mp_init(&ssk) || wc_InitEccsiKey(&eccsi, NULL, INVALID_DEVID));
    DO(wc_InitSakkeKey_ex(&sakke, 128, ECC_SAKKE_1, NULL, INVALID_DEVID));

    if (!strcmp(operation, "issue")) { /* ID gives KPAK, SSK, PVT, Z and RSK */
        DO(wc_MakeEccsiKey(&eccsi, &random) || wc_MakeEccsiPair(&eccsi, &random, WC_HASH_TYPE_SHA256, ARG(0), &ssk, point));
        SHOW(wc_ExportEccsiPublicKey(&eccsi, out, &size, 0));
        SHOW(wc_EncodeEccsiSsk(&eccsi, &ssk, out, &size));
        SHOW(wc_EncodeEccsiPvt(&eccsi, point, out, &size, 0));
        DO(wc_MakeSakkeKey(&sakke, &random) || wc_MakeSakkeRsk(&sakke, ARG(0), point));
        SHOW(wc_ExportSakkePublicKey(&sakke, out, &size, 0));
        SHOW(wc_EncodeSakkeRsk(&sakke, point, out, &size, 0));
    } else if (!strcmp(operation, "sign")) { /* ID KPAK MESSAGE SSK PVT */
        DO(wc_ImportEccsiPublicKey(&eccsi, ARG(1), 0) || wc_DecodeEccsiSsk(&eccsi, ARG(3), &ssk) || wc_DecodeEccsiPvt(&eccsi, ARG(4), point));
        DO(wc_ValidateEccsiPair(&eccsi, WC_HASH_TYPE_SHA256, ARG(0), &ssk, point, &holds) || !holds);
        DO(wc_HashEccsiId(&eccsi, WC_HASH_TYPE_SHA256, ARG(0), point, hash, &hash_size));
        DO(wc_SetEccsiHash(&eccsi, hash, hash_size) || wc_SetEccsiPair(&eccsi, &ssk, point));
        SHOW(wc_SignEccsiHash(&eccsi, &random, WC_HASH_TYPE_SHA256, ARG(2), out, &size));
    } else if (!strcmp(operation, "verify")) { /* ID KPAK MESSAGE SIGNATURE */
        DO(wc_ImportEccsiPublicKey(&eccsi, ARG(1), 0));
        while (rounds--) {
            DO(wc_DecodeEccsiPvtFromSig(&eccsi, ARG(3), point));
            DO(wc_HashEccsiId(&eccsi, WC_HASH_TYPE_SHA256, ARG(0), point, hash, &hash_size) || wc_SetEccsiHash(&eccsi, hash, hash_size));
            DO(wc_VerifyEccsiHash(&eccsi, WC_HASH_TYPE_SHA256, ARG(2), ARG(3), &holds) || !holds);
        }
    } else if (!strcmp(operation, "encapsulate")) { /* ID Z SSV */
        word16 length = POINT;
        DO(wc_ImportSakkePublicKey(&sakke, ARG(1), 0) || wc_SetSakkeIdentity(&sakke, ARG(0)));
        DO(wc_MakeSakkeEncapsulatedSSV(&sakke, WC_HASH_TYPE_SHA256, ARG(2), out, &length));
        memcpy(out + POINT, given[2], SSV);
        show(out, POINT + SSV);
    } else { /* decapsulate: ID Z RSK DATA */
        DO(wc_ImportSakkePublicKey(&sakke, ARG(1), 0) || wc_SetSakkeIdentity(&sakke, ARG(0)));
        DO(wc_DecodeSakkeRsk(&sakke, ARG(2), point) || wc_SetSakkeRsk(&sakke, point, NULL, 0));
        while (rounds--) {
            memcpy(out, given[3] + POINT, SSV);
            DO(wc_DeriveSakkeSSV(&sakke, WC_HASH_TYPE_SHA256, out, SSV, given[3], POINT));
        }
        show(out, SSV);
    }
    return 0;
}
