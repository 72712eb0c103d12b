namespace ArzCoSim.Reports;

internal static class Report
{
    public static string Write(string folder) => throw new NotSupportedException();
}
