package io.talkaround.protocol.security.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.Refusal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Appendix A of RFC 6507 and of RFC 6508, which share an identifier. */
class RfcExamplesTest {
    private static final byte[] ID = hex("323031312d30320074656c3a2b34343737303039303031323300");
    private static final byte[] KSAK = hex("012345");
    private static final byte[] KPAK =
            hex("0450d4670bde75244f28d2838a0d25558a7a72686d4522d4c8273fb6442aebfa93dbdd37551afd263b5dfd617f3960c6"
                    + "5a8c298850ff99f20366dce7d4367217f4");
    private static final byte[] EPHEMERAL = hex("023456");
    private static final byte[] PVT =
            hex("04758a142779be89e829e71984cb40ef758cc4ad775fc5b9a3e1c8ed52f6fa36d9a79d247692f4eda3a6bdab77d6aa64"
                    + "74a464ae4934663c5265ba7018ba091f79");
    private static final byte[] SSK = hex("23f374ae1f4033f3e9dbddaaef20f4cf0b86bbd5a138a5ae9e7e006b34489a0d");
    private static final byte[] M = hex("6d65737361676500");
    private static final byte[] SIGNATURE =
            hex("269d4c8fdeb66a74e4ef8c0d5dcc597ddfe6029c2affc4936008cd2cc1045d81e09b528d0ef8d6df1aa3ecbf80110cfc"
                    + "ec9fc68252cebb679f4134846940ccfd04758a142779be89e829e71984cb40ef758cc4ad775fc5b9a3e1c8ed52f6fa36"
                    + "d9a79d247692f4eda3a6bdab77d6aa6474a464ae4934663c5265ba7018ba091f79");
    private static final byte[] SECRET = hex("aff429d35f84b110d094803b3595a6e2998bc99f");
    private static final byte[] PUBLIC =
            hex("045958ef1b1679bf099b3a030df255aa6a23c1d8f143d4d23f753e69bd27a832f38cb4ad53ddef4260b0fe8bb45c4c1f"
                    + "f510effe300367a37b61f701d914aef09724825fa0707d61a6dff4fbd7273566cdde352a0b04b7c16a78309be640697d"
                    + "e747613a5fc195e8b9f328852a579db8f99b1d0034479ea9c5595f47c4b2f54ff21508d37514dcf7a8e143a6058c09a6"
                    + "bf2c9858ca37c258065ae6bf7532bc8b5b63383866e0753c5ac0e72709f8445f2e6178e065857e0eda10f68206b63505"
                    + "ed87e534fb2831ff957fb7dc619dae61301eeacc2fda3680ea4999258a833cea8fc67c6d19487fb449059f26cc8aab65"
                    + "5ab58b7cc796e24e9a394095754f5f8bae");
    private static final byte[] RSK =
            hex("0493af67e5007ba6e6a80da793da300fa4b52d0a74e25e6e7b2b3d6ee9d18a9b5c5023597bd82d8062d34019563ba1d2"
                    + "5c0dc56b7b979d74aa50f29fbf11cc2c93f5dfca615e609279f6175ceadb00b58c6bee1e7a2a47c4f0c456f05259a6fa"
                    + "94a634a40dae1df593d4fecf688d5fc678be7efc6df3d6835325b83b2c6e69036b155f0a27241094b04bfb0bdfac6c67"
                    + "0a65c325d39a069f03659d44ca27d3be8df311172b554160181cbe94a2a783320ced590bc42644702cf371271e496bf2"
                    + "0f588b78a1bc01ecbb6559934bdd2fb65d2884318a33d1a42adf5e33cc5800280b28356497f87135bab9612a17260424"
                    + "409ac15fee996b744c332151235decb0f5");
    private static final byte[] SSV = hex("123456789abcdef0123456789abcdef0");
    private static final byte[] ENCAPSULATED_DATA =
            hex("0444e8ad44ab8592a6a5a3ddca5cf896c718043606a01d650def37a01f37c228c332fc317354e2c274d4daf8ad001054"
                    + "c76ce57971c6f4486d5723043261c506ebf5be438f53de04f067c776e0dd3b71a6290133283725a532f21af145126dc1"
                    + "d777ecc27be50835bd28098b8a73d9f801d893793a41ff5c49b87e79f2be4d56ce557e134ad85bb1d4b9ce4f8be4b08a"
                    + "12babf55b1d6f1d7a638019ea28e15ab1c9f76375fdd1210d4f4351b9a009486b7f3ed46c965ded2d80dade4f38c6721"
                    + "d52c3ad103a10ebd2959248b4ef006836bf097448e6107c9edee9fb704823df199f832c905ae45f8a247a072d8ef729e"
                    + "abc5e27574b07739b34be74a532f747b8689e0bc661aa1e91638e6acc84e496507");

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    @Test
    void eccsi() throws Refusal {
        Eccsi eccsi = new Eccsi();
        assertThat(eccsi.publicKey(KSAK)).isEqualTo(KPAK);
        assertThat(eccsi.publicKey(EPHEMERAL)).isEqualTo(PVT);
        assertThat(eccsi.signingKey(KSAK, KPAK, ID, EPHEMERAL, PVT)).isEqualTo(SSK);
        assertThat(eccsi.isValid(KPAK, ID, SSK, PVT)).isTrue();
        assertThat(eccsi.isValid(KPAK, M, SSK, PVT)).isFalse();
        RandomGenerator fixedJ = new RandomGenerator() {
            @Override
            public long nextLong() {
                throw new UnsupportedOperationException();
            }

            @Override
            public void nextBytes(byte[] bytes) {
                ByteBuffer.wrap(bytes).putInt(Eccsi.N - 4, 0x34567);
            }
        };
        assertThat(eccsi.sign(M, KPAK, ID, SSK, PVT, fixedJ)).isEqualTo(SIGNATURE);
        assertThat(eccsi.verifies(SIGNATURE, M, KPAK, ID)).isTrue();
        assertThat(eccsi.verifies(SIGNATURE, ID, KPAK, ID)).isFalse();
    }

    @Test
    void aSignatureOfZerosIsFalse() throws Refusal {
        byte[] zeros = SIGNATURE.clone();
        Arrays.fill(zeros, 0, 2 * Eccsi.N, (byte) 0);
        assertThat(new Eccsi().verifies(zeros, M, KPAK, ID)).isFalse();
    }

    @Test
    void sakke() throws Refusal {
        Sakke sakke = new Sakke();
        assertThat(sakke.publicKey(SECRET)).isEqualTo(PUBLIC);
        assertThat(sakke.receiverKey(SECRET, ID)).isEqualTo(RSK);
        assertThat(sakke.isValid(PUBLIC, ID, RSK)).isTrue();
        assertThat(sakke.isValid(PUBLIC, M, RSK)).isFalse();
        assertThat(sakke.encapsulate(SSV, PUBLIC, ID)).isEqualTo(ENCAPSULATED_DATA);
        assertThat(sakke.decapsulate(ENCAPSULATED_DATA, PUBLIC, ID, RSK)).isEqualTo(SSV);
    }

    @ParameterizedTest
    @CsvSource({"0, not a point", "100, not a point", "256, not a point", "272, does not decrypt"})
    void aChangedEncapsulationIsRefused(int at, String why) {
        byte[] changed = ENCAPSULATED_DATA.clone();
        changed[at] ^= 1;
        assertThatThrownBy(() -> new Sakke().decapsulate(changed, PUBLIC, ID, RSK))
                .hasMessageContaining(why);
    }

    @Test
    void thePointOfOrderTwoIsRefused() {
        byte[] origin = new byte[Sakke.ENCAPSULATED_OCTETS];
        origin[0] = 4;
        assertThatThrownBy(() -> new Sakke().decapsulate(origin, PUBLIC, ID, RSK))
                .hasMessageContaining("does not decrypt");
        assertThatThrownBy(() -> new Sakke().checkPublicKey(Arrays.copyOf(origin, PUBLIC.length)))
                .hasMessageContaining("not in the group");
    }

    /** With BigInteger as the judge, and the numbers at which carries go wrong. */
    @Test
    void fieldArithmetic() {
        BigInteger p = Sakke.PRIME;
        PrimeField field = new PrimeField(p);
        List<BigInteger> numbers = new ArrayList<>(List.of(
                BigInteger.ZERO,
                BigInteger.ONE,
                p.subtract(BigInteger.ONE),
                p,
                BigInteger.ONE.shiftLeft(1024).subtract(BigInteger.ONE)));
        Random random = new Random(6508);
        while (numbers.size() < 25) numbers.add(new BigInteger(1024, random));
        int[] out = field.zero();
        for (BigInteger a : numbers) {
            for (BigInteger b : numbers) {
                int[] x = field.read(field.toOctets(a));
                int[] y = field.read(field.toOctets(b));
                field.multiply(out, x, y);
                assertThat(new BigInteger(1, field.write(out)))
                        .isEqualTo(a.multiply(b).mod(p));
                field.add(out, x, y);
                assertThat(new BigInteger(1, field.write(out)))
                        .isEqualTo(a.add(b).mod(p));
                field.subtract(out, x, y);
                assertThat(new BigInteger(1, field.write(out)))
                        .isEqualTo(a.subtract(b).mod(p));
            }
        }
    }
}
