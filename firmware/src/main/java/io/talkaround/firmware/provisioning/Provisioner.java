package io.talkaround.firmware.provisioning;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.NetworkSettings;
import io.talkaround.firmware.codeplug.Overlay;
import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.onnetwork.documents.Xcap;
import io.talkaround.protocol.onnetwork.documents.XcapDiff;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.Outcome;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the start-up chain. It is for the core thread; whatever waits for a server is on a thread of its own. */
public final class Provisioner {
    private static final Duration SHORTEST_REFRESH = Duration.ofSeconds(1);

    private static final int MAX_TOLD = 64;

    /** How the user hears of it. */
    public interface Voice {
        void fault(String message);

        void recovered(String message);

        void provisioned(String step, Map<String, ?> details);
    }

    private final Worker slow = new Worker();
    private final DocumentStore store;
    private final Provisioning settings;
    private final KeyRing keys;
    private final Policy policy;
    private final Runnable authoriseAgain;
    private final Voice voice;
    private final EventLoop loop;
    private final @Nullable Login account;
    private final KmsClient kms;
    private final XcapClient xcap;
    private final Step login;
    private final Step identityKeys;
    private final Step documents;
    private final Gate gate;
    private final Watch watch;
    private final GroupKeys groupKeys;
    private final Set<String> told = new HashSet<>();
    private Map<String, String> etags;
    private Codeplug announced;
    private String refreshToken = "";

    /** The authorities are the same as for SIP over TLS. */
    public Provisioner(
            DocumentStore store,
            @Nullable String authorities,
            Signalling agent,
            KeyRing keys,
            Parts radio,
            Runnable authoriseAgain,
            EventLoop loop,
            Voice voice) {
        this.store = store;
        this.keys = keys;
        this.authoriseAgain = authoriseAgain;
        policy = radio.policy();
        this.loop = loop;
        this.voice = voice;
        settings = store.settings();
        announced = store.inEffect();
        etags = store.etags();

        Https https = new Https(authorities, settings.answerWithin());
        account = settings.account() == null ? null : new Login(https, settings.account(), policy.id());
        kms = new KmsClient(https, policy.id(), radio.host().utcSeconds());
        xcap = new XcapClient(https, store);
        Step.Surroundings around = new Step.Surroundings(
                radio.timers(),
                radio.host().random(),
                slow::submit,
                loop::postSurely,
                voice::fault,
                voice::recovered,
                this::onTokenRefused);
        login = new Step("access token", around, this::planLogin);
        identityKeys = new Step("identity keys", around, this::planKeys);
        documents = new Step("documents", around, this::planDocuments);
        watch = new Watch(agent, around, this::token, this::onDiff, this::faultOnce);
        gate = new Gate(agent, this::onRegistration, watch::onAuthorised);
        groupKeys = new GroupKeys(
                keys,
                settings.gmsUri(),
                this::faultOnce,
                (group, key) ->
                        voice.provisioned("group-key", new TreeMap<>(Map.of("group", group, "id", key.name()))));
        watch.want(settings.cmsUri(), xcap.userDocuments());
        watchGroups(announced.profile().groups().stream().map(Group::id).toList());
        keys.onWipe(this::onWipe);
    }

    /** What the client is to use in place of the user agent. */
    public Signalling signalling() {
        return gate;
    }

    /** The thread is not under the watchdog: a server that hangs is no reason to restart a radio. */
    public void start(Threads threads) {
        threads.start("provisioner", slow);
        loop.post(login::start);
    }

    public Map<String, Object> status() {
        return new TreeMap<>(Map.of(
                "login",
                login.status(),
                "identity-keys",
                settings.kms() == null ? "off" : identityKeys.status(),
                "documents",
                fetchesDocuments() ? documents.status() : "off",
                "restart-needed",
                needsRestart()));
    }

    private String token() {
        return Objects.toString(keys.accessToken(), "");
    }

    private Step.Work planLogin() {
        String refresh = refreshToken;
        return () -> {
            Login.Tokens tokens =
                    account != null ? account.renew(refresh) : Login.fromFile(requireNonNull(settings.tokenFile()));
            return () -> onTokens(tokens);
        };
    }

    private void onTokens(Login.Tokens tokens) {
        login.startIn(
                Collections.max(List.of(SHORTEST_REFRESH, tokens.lifetime().dividedBy(2))));
        refreshToken = tokens.refresh();
        if (tokens.access().equals(token())) return;
        boolean first = keys.accessToken() == null;
        keys.setAccessToken(tokens.access());
        voice.provisioned("login", Map.of());
        if (first && settings.kms() != null) identityKeys.start();
        // A server may have no xcap-diff, and an unchanged document costs one 304.
        if (fetchesDocuments()) documents.request();
        authorise();
    }

    /** The authorisation carries a CSK, which takes identity keys to sign: a new radio waits for those too. */
    private void authorise() {
        if (settings.kms() != null && keys.held().identities().isEmpty()) return;
        if (!gate.open()) authoriseAgain.run();
    }

    private void onTokenRefused() {
        login.request();
    }

    private Step.Work planKeys() {
        String token = token();
        HeldKeys before = keys.held();
        return () -> {
            KmsClient.Issue issue = kms.fetch(requireNonNull(settings.kms()), token);
            install(issue);
            return () -> onKeys(issue, before);
        };
    }

    /** For the provisioning thread, which waits while the ring validates the keys. */
    private void install(KmsClient.Issue issue) throws Trouble {
        CompletableFuture<String> refusal = new CompletableFuture<>();
        loop.postSurely(() -> {
            if (keys.accessToken() == null) refusal.complete("The radio has been wiped.");
            else
                keys.install(issue.domain(), issue.sets(), Outcome.of(held -> refusal.complete(""), refusal::complete));
        });
        if (!refusal.join().isEmpty()) throw new Trouble(refusal.join());
    }

    private void onKeys(KmsClient.Issue issue, HeldKeys before) {
        identityKeys.startIn(issue.askAgainIn());
        voice.provisioned(
                "identity-keys",
                Map.of(
                        "periods",
                        issue.sets().stream().map(IdentityKeys::period).toList()));
        if (keys.held().identities().equals(before.identities())) return;
        groupKeys.tryAgain();
        authorise();
    }

    private boolean fetchesDocuments() {
        return settings.cms() != null || settings.gms() != null;
    }

    private Step.Work planDocuments() {
        String token = token();
        return () -> {
            xcap.fetchAll(token, news -> loop.postSurely(() -> onDocuments(news)));
            return () -> {};
        };
    }

    private void onDocuments(XcapClient.News news) {
        etags = news.etags();
        news.notes().forEach(this::faultOnce);
        watchGroups(news.groups());
        if (news.changed().isEmpty()) return;
        announced = news.codeplug();
        policy.setPermissions(announced.profile().user().permissions());
        announced.profile().groups().forEach(group -> policy.setType(group.id(), group.type()));
        NetworkSettings network = announced.network();
        policy.setLocatesTalker(network != null && network.service().consent().locatesTalker());
        voice.provisioned(
                "documents", new TreeMap<>(Map.of("changed", news.changed(), "restart-needed", needsRestart())));
        String mend = store.lasts()
                ? "Restart the radio."
                : "Give the radio a --state directory, or set protection in its codeplug.";
        for (String calls : stillInClear())
            faultOnce("The server asks for " + calls + " to be protected, but they are still in clear. " + mend);
    }

    /** The user's rights and the groups' types are all that a running radio takes over. */
    private boolean needsRestart() {
        return !Overlay.differsOnlyInRights(announced, store.inEffect());
    }

    private List<String> stillInClear() {
        Profile running = store.inEffect().profile(), wanted = announced.profile();
        Stream<String> groups = running.groups().stream()
                .filter(group -> !group.srtp()
                        && wanted.groups().stream().anyMatch(same -> same.id().equals(group.id()) && same.srtp()))
                .map(group -> "the calls of " + group.name());
        boolean privateCalls =
                wanted.privateCalls().srtp() && !running.privateCalls().srtp();
        return Stream.concat(groups, privateCalls ? Stream.of("private calls") : Stream.empty())
                .toList();
    }

    private void watchGroups(List<McpttId> groups) {
        for (McpttId group : groups) {
            if (settings.gms() != null) watch.want(settings.gmsUri(), List.of(Xcap.group(group.toString())));
            if (settings.groupKeys()) {
                groupKeys.expect(group);
                watch.want(settings.gmsUri(), List.of(Xcap.groupKeys(group.toString())));
            }
        }
        watch.subscribe();
    }

    private void onDiff(XcapDiff diff) {
        diff.groupKeys().forEach(groupKeys::offer);
        boolean stale = diff.etags().entrySet().stream()
                .anyMatch(named -> !etags.getOrDefault(named.getKey(), "")
                        .replace("\"", "")
                        .equals(named.getValue()));
        if (stale && fetchesDocuments()) documents.request();
    }

    private void onRegistration(boolean registered) {
        if (registered) List.of(login, identityKeys, documents).forEach(Step::retryNow);
        else watch.onLost();
    }

    /** A radio that fetched its keys again would not be wiped. The documents hold no secret, and keep protection on. */
    private void onWipe() {
        refreshToken = "";
        List.of(login, identityKeys, documents).forEach(Step::stop);
        groupKeys.stop();
        watch.stop();
    }

    private void faultOnce(String message) {
        if (told.size() < MAX_TOLD && told.add(message)) voice.fault(message);
    }
}
