"""Runs a command against a private SLURM with two nodes:  private_slurm.py COMMAND...

It must be started in new network and process namespaces. They have only loopback, so it cannot
reach or be reached by any other scheduler, and all its daemons end when it does.
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONFIGURATION = """ClusterName=private
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmUser=root
AuthInfo=socket={home}/munge.sock,cred_expire=5
SchedulerParameters=sched_interval=1,batch_sched_delay=0
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/%n
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/%n.pid
SlurmctldLogFile={home}/slurmctld.log
SlurmdLogFile={home}/%n.log
TmpFS={home}/tmp-%n
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=600
MessageTimeout=100
BatchStartTimeout=600
MailProg=/bin/true
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=4
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=4
PartitionName=p Nodes=ALL Default=YES
"""


def main():
    assert os.getpid() == 1, "not in a namespace of its own"
    subprocess.run("ip link set lo up && ip addr add 127.0.0.2/8 dev lo", shell=True, check=True)
    for name in [name for name in os.environ if name.startswith(("SLURM", "SBATCH", "SRUN"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory(dir="/tmp", ignore_cleanup_errors=True) as folder:
        home = Path(folder)
        home.chmod(0o755)
        for name in ("state", "n1", "n2", "tmp-n1", "tmp-n2"):
            (home / name).mkdir()
        (home / "slurm.conf").write_text(CONFIGURATION.format(home=home))
        os.environ.update(SLURM_CONF=str(home / "slurm.conf"), FILMWAVE_PRIVATE_SLURM="1",
                          OMPI_MCA_oob_tcp_if_include="lo", OMPI_MCA_btl_tcp_if_include="lo",
                          OMPI_MCA_btl="self,tcp", OMPI_MCA_pml="ob1",
                          OMPI_MCA_mpi_yield_when_idle="1")
        munged = [f"--{option}={home}/{name}" for option, name in (
            ("key-file", "key"), ("socket", "munge.sock"), ("pid-file", "munge.pid"),
            ("log-file", "munge.log"), ("seed-file", "munge.seed"))]
        for daemon in (["mungekey", "-c", "-k", home / "key"], ["munged", *munged],
                       ["slurmctld", "-c", "-i"], ["slurmd", "-N", "n1"], ["slurmd", "-N", "n2"]):
            subprocess.run(daemon, check=True, stdin=subprocess.DEVNULL)
        deadline = time.monotonic() + 1800
        while subprocess.getoutput("sinfo --noheader --format='%D %T'") != "2 idle":
            assert time.monotonic() < deadline, (home / "slurmctld.log").read_text()
            time.sleep(0.2)
        child = subprocess.Popen(sys.argv[1:])
        while True:  # as process 1, it inherits every orphan
            pid, status = os.wait()
            if pid == child.pid:
                return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(main())
