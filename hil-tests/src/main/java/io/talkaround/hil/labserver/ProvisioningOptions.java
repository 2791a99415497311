package io.talkaround.hil.labserver;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.provisioning.WebRequest;
import io.talkaround.hil.provisioning.WebResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code lab-server} for login, keys and documents. */
final class ProvisioningOptions {
    @Option(
            names = "--provision",
            paramLabel = "CA-FILE",
            description =
                    "Also serve login, keys and documents over HTTPS, and write the certificate to this new file. Needs --password.")
    private @Nullable Path caFile;

    @Option(
            names = "--https-port",
            paramLabel = "N",
            description = "For --provision; 0 takes a free one. Default: 8443.")
    private int port = 8443;

    @Option(
            names = "--group",
            paramLabel = "URI",
            description = "For --provision: a group of every user; repeatable. Default: sip:fire@example.org.")
    private List<String> groups = new ArrayList<>();

    void check(@Nullable String password) throws Failure {
        if (caFile != null && password == null)
            throw Failure.badInput("--provision needs the --password that users log in with.");
        LabServerCommand.require("--https-port", port, 0, 65_535);
        requireUris("--group", groups);
    }

    static void requireUris(String option, List<String> groups) throws Failure {
        for (String group : groups) {
            if (!group.matches("sip:[!-~]{1,250}"))
                throw Failure.badInput(
                        option + " is a URI such as sip:fire@example.org, not '" + Printable.of(group) + "'.");
        }
    }

    /** Null unless it is asked for. */
    @Nullable
    ProvisioningServer start(InetAddress host, @Nullable String password, LabKeys keys) throws Failure {
        if (caFile == null || password == null) return null;
        ProvisioningServer web;
        try {
            web = new ProvisioningServer(
                    new InetSocketAddress(host, port),
                    new ProvisioningServer.Settings(
                            password, groups.isEmpty() ? List.of("sip:fire@example.org") : groups),
                    keys,
                    ProvisioningOptions::log);
        } catch (IOException trouble) {
            throw Failure.jobFailed(
                    "Port " + port + " cannot be used: " + trouble.getMessage() + ". Give another --https-port.");
        }
        try {
            Files.writeString(caFile, web.certificatePem(), StandardOpenOption.CREATE_NEW);
            return web;
        } catch (IOException trouble) {
            web.close();
            throw Failure.badInput("Cannot write " + Printable.of(caFile.toString()) + ": " + FileTrouble.cause(trouble)
                    + ". Give --provision the name of a new file.");
        }
    }

    /** They continue the {@code [network]} table. */
    String codeplugLines(@Nullable ProvisioningServer web) {
        if (web == null || caFile == null) return "";
        return "ca-file = \""
                + Printable.of(
                        caFile.toAbsolutePath().toString().replace("\\", "\\\\").replace("\"", "\\\"")) + "\"\n\n"
                + web.provisioningTable()
                + "# user = \"ann\" logs in as sip:ann@example.org; the password goes here too\n";
    }

    private static WebResponse log(WebRequest request, WebResponse response) {
        System.out.println(Printable.of(request + ": " + response.status()));
        return response;
    }
}
