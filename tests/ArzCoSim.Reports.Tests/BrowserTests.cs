using PuppeteerSharp;

namespace ArzCoSim.Reports.Tests;

public sealed class BrowserTests : IDisposable
{
    private const string Name = "</title></script><script>window.injected=1</script>";

    private const string Recorded = "validate --set plant=recorded";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("run", "speed density gap trajectories speed-std fundamental-diagram commands", true)]
    [InlineData("compare --laws none,predictor --seeds 2", "speed speed-std differences", true)]
    [InlineData("sweep --vary link.delay=0,2 --vary controller.gain=0.1,0.2 --seeds 2", "curves map", false)]
    [InlineData("validate --seeds 1", "pde-against-sumo replay-error fundamental-diagram", false)]
    [InlineData(Recorded, "measured-and-forecast skill", false)]
    [InlineData("paper", "paper-figure lyapunov fundamental-diagram relaxation", false)]
    public async Task Report_OfEachKind_OpensOfflineOnAPhoneWithoutErrors(
        string command,
        string figures,
        bool hasReplay
    )
    {
        string[] experiment =
            command == "paper" ? []
            : command == Recorded ? [WriteRecording(), "--set", $"name={Name}"]
            : ["ring", "--set", "scenario.length=400m", "--set", "duration=120s", "--set", $"name={Name}"];
        string[] words = command.Split(' ');
        Child.Run(
            sandbox.Root,
            [.. Child.ArzCoSim, words[0], .. experiment, .. words[1..], "--out", "made", "--no-report"]
        );

        // The report needs the folder and nothing else, wherever that has been moved.
        Directory.Move(sandbox["made"], sandbox["moved"]);
        Child.Run(sandbox.Root, [.. Child.ArzCoSim, "report", "moved"]);
        Assert.Equal(
            figures.Split(' ').SelectMany(figure => (string[])[$"{figure}.png", $"{figure}.svg"]).Order(),
            Directory.GetFiles(sandbox["moved/figures"]).Select(Path.GetFileName).Order()
        );
        File.Move(sandbox["moved/report.html"], sandbox["report.html"]);

        await using IBrowser browser = await Chromium.Launch(sandbox);
        IPage page = await browser.NewPageAsync();
        List<string> complaints = [],
            requests = [];
        page.Console += (_, message) => complaints.Add(message.Message.Text);
        page.PageError += (_, error) => complaints.Add(error.Message);
        page.Request += (_, request) => requests.Add(request.Request.Url);
        await page.SetViewportAsync(new ViewPortOptions { Width = 375, Height = 700 });
        string address = new Uri(sandbox["report.html"]).AbsoluteUri;
        await page.GoToAsync(address);

        Assert.Equal(
            figures.Split(' ').Length,
            await page.EvaluateExpressionAsync<int>(
                "[...document.images].filter(image => image.naturalWidth > 500).length"
            )
        );
        Assert.Equal(375, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));

        // No figure is cut off, or shrunk from a wide screen's until its text cannot be read.
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "[...document.images].every(image => image.getBoundingClientRect().right <= 375 && image.naturalWidth < 2 * image.width)"
            )
        );
        if (command != "paper")
        {
            Assert.Matches(
                command == Recorded
                    ? "^Recording: v.txt, 490 m for 495 s, 2% holes"
                    : @"^Delay: \d.* ACC share: 1\d%.* Seeds?: \d",
                await page.EvaluateExpressionAsync<string>("document.querySelector('h1 + p').textContent")
            );
        }

        Assert.False(await page.EvaluateExpressionAsync<bool>("'injected' in window"));
        Assert.Equal(
            command != "paper",
            (await page.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent")).StartsWith(
                Name,
                StringComparison.Ordinal
            )
        );
        if (hasReplay)
        {
            await MoveTheSliderAndPlay(page);
        }

        Assert.Empty(complaints);
        Assert.Equal([address], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }

    private string WriteRecording()
    {
        var traffic = new KnownTraffic();
        File.WriteAllLines(
            sandbox["v.txt"],
            Enumerable
                .Range(0, 50)
                .Select(place =>
                    string.Join(
                        ' ',
                        Enumerable
                            .Range(0, 100)
                            .Select(instant =>
                                place == 20 ? "NaN" : $"{traffic.At(10 * place, 5 * instant).Speed:0.00}"
                            )
                    )
                )
        );
        return sandbox.Write(
            "e.yaml",
            "version: 2\nrecorded: {speed: v.txt, speed_unit: m/s, spacing: 10 m, interval: 5 s}\n"
        );
    }

    private static async Task MoveTheSliderAndPlay(IPage page)
    {
        const string Pictures = "[...document.querySelectorAll('canvas')].map(canvas => canvas.toDataURL())",
            Clock = "document.getElementById('replay-clock').textContent";
        string[] before = await page.EvaluateExpressionAsync<string[]>(Pictures);
        await page.FocusAsync("#replay-time");
        await page.Keyboard.PressAsync("End");
        Assert.Equal("120 s", await page.EvaluateExpressionAsync<string>(Clock));
        Assert.All(before.Zip(await page.EvaluateExpressionAsync<string[]>(Pictures)), pair =>
            Assert.NotEqual(pair.First, pair.Second)
        );
        await page.Keyboard.PressAsync("Home");
        await page.ClickAsync("#replay-play");
        await page.WaitForExpressionAsync($"{Clock} !== '0 s'");
    }
}
