package io.talkaround.hil.labserver;

import io.talkaround.hil.sipserver.Registrar;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.onnetwork.body.AffiliationCommand;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a control room does through the lab server. Any thread may ask, and gets false if the user is not registered. */
public final class Dispatcher {
    private static final String ID = "sip:dispatcher@example.org";

    private final Directory directory;
    private final Consumer<String> onAffiliation;
    private volatile Duration reportEvery = Duration.ZERO;
    private volatile Consumer<String> reports = line -> {};
    private int requests;

    Dispatcher(Directory directory, Consumer<String> onAffiliation) {
        this.directory = directory;
        this.onAffiliation = onAffiliation;
    }

    /** Each radio that affiliates from now on is configured to report this often. Zero configures nothing. */
    public void setReportEvery(Duration period) {
        reportEvery = period;
    }

    /** Gets a line for each location report, on the server's thread. */
    public void onReports(Consumer<String> listener) {
        reports = listener;
    }

    /** TS 24.379 13.2.3. */
    public boolean locate(String user) {
        return with(user, identity -> {
            Element root = new Element(LocationReport.NAMESPACE, "location-info");
            root.add("Request").set("RequestId", "request-" + ++requests);
            send(user, new McpttInfo(), LocationReport.TYPE, root);
        });
    }

    /** Mandatory mode (9.2.1.2). */
    public boolean setAffiliated(String user, String group, boolean affiliated) {
        return with(user, identity -> {
            directory.setAffiliated(identity, group, affiliated);
            onAffiliation.accept(identity);
        });
    }

    /** Negotiated mode (9.2.1.4). */
    public boolean ask(String user, String group, boolean toJoin) {
        return with(user, identity -> {
            Element root = new Element("urn:3gpp:ns:affiliationCommand:1.0", "command-list");
            root.add(toJoin ? "affiliate" : "de-affiliate").add("group").setText(group);
            send(user, new McpttInfo().set(Parameter.CALLING_USER, ID), AffiliationCommand.TYPE, root);
        });
    }

    private boolean with(String user, Consumer<String> act) {
        return CompletableFuture.supplyAsync(
                        () -> {
                            Optional<String> identity =
                                    directory.desk.find(user).map(Registrar.Binding::identity);
                            identity.ifPresent(act);
                            return identity.isPresent();
                        },
                        directory.sip)
                .join();
    }

    /** 13.2.2. */
    void configureLocationOf(String user) {
        if (reportEvery.isZero()) return;
        Element root = new Element(LocationReport.NAMESPACE, "location-info");
        Element configuration = root.add("Configuration").set("ConfigScope", "Full");
        Element information = configuration.add("NonEmergencyLocationInformation");
        information.add("GeographicalCoordinate");
        information.add("minimumIntervalLength").setText("1");
        Element criteria = configuration.add("TriggeringCriteria");
        criteria.add("PeriodicReport").set("TriggerId", "periodic").setText(Long.toString(reportEvery.toSeconds()));
        criteria.add("GeographicalAreaChange"); // the schema requires it
        send(user, new McpttInfo(), LocationReport.TYPE, root);
    }

    private void send(String user, McpttInfo info, String type, Element body) {
        directory.message(
                user,
                Content.NONE
                        .with("P-Asserted-Identity", "<" + LabServer.PSI + ">")
                        .with(info.set(Parameter.REQUEST_URI, user).toPart())
                        .with(new Part(type, body.toDocument())));
    }

    void onReport(String user, Content message) {
        String place = LocationReport.of(message)
                .map(at -> String.format(Locale.ROOT, "%.5f, %.5f", at.latitude(), at.longitude()))
                .orElse("no position");
        String why = LocationReport.rootOf(message).stream()
                .flatMap(Element::all)
                .flatMap(element -> element.name().equals("TriggerId")
                        ? Stream.of(element.text())
                        : Stream.concat(
                                element.attribute("ReportType").stream(), element.attribute("ReportID").stream()))
                .collect(Collectors.joining(" "));
        reports.accept(user + " reports " + place + " (" + why + ")");
    }
}
