#!/bin/bash
# A large design on four nodes. A job that reaches its time limit exits with status 1. Submit it
# again, and it goes on from its checkpoint.
#SBATCH --nodes=4 --ntasks-per-node=1 --cpus-per-task=64 --mem=64G --time=02:00:00
export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
if [ -f run.h5 ]; then job=(--resume run.h5); else job=(-t 5000 --checkpoint run.h5); fi
mpirun --bind-to none build-mpi/bin/tdesign generate "${job[@]}" --time-limit 6000 -o t5000.h5
