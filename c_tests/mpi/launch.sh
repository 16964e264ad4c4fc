#!/usr/bin/env bash
# Usage: launch.sh MPIEXEC memory|loopback RANKS PROGRAM [ARGUMENT...]
# Starts the ranks on this machine, with Open MPI or MPICH, and keeps their traffic on it.
set -euo pipefail
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1 OMPI_MCA_osc=^ucx
export OMPI_MCA_mpi_yield_when_idle=${OMPI_MCA_mpi_yield_when_idle:-1}
export HYDRA_LAUNCHER=fork HYDRA_IFACE=lo UCX_NET_DEVICES=lo FI_TCP_IFACE=lo
if [[ $2 == loopback ]]; then
  export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo MPIR_CVAR_NOLOCAL=1 UCX_TLS=self,tcp
else
  # Containers often forbid one process to read another's memory.
  export OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=${SINGLE_COPY:-none} UCX_TLS=self,posix
fi
exec "$1" -n "${@:3}"
