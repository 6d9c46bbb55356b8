using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Tests.Kernels;

public class StopTests
{
    [Fact]
    public void Every_status_enum_gives_a_stop_its_own_name()
    {
        foreach (Stop stop in Enum.GetValues<Stop>())
        {
            Enum[] statuses =
            [
                stop.ToStatus(ConeStatus.StepLimit), stop.ToStatus(LpStatus.StepLimit),
                stop.ToStatus(PolytopeStatus.StepLimit), stop.ToStatus(SeparationStatus.StepLimit),
            ];
            Assert.All(statuses, status => Assert.Equal(stop == Stop.None ? "NumericalTrouble" : stop.ToString(), status.ToString()));
        }
    }
}
