using ArzCoSim.Sumo.Processes;
using PuppeteerSharp;

namespace ArzCoSim.Reports.Tests;

internal static class Chromium
{
    public static Task<IBrowser> Launch(Sandbox sandbox) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? SumoInstallation.OnPath("chromium"),
                UserDataDir = sandbox["browser"],
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
}
