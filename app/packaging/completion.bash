# Bash completion for tdesign. The options come from the program's own help.
_tdesign() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --method) words="auto paper" ;;
    --solver) words="rbbtr rbbtre bbtr gbb agbb lbfgs lm gn" ;;
    --evaluator) words="pairwise direct fast" ;;
    --start) words="relaxed spiral random extremal" ;;
    --symmetry | --expand) words="none antipodal s6 s10 tetrahedral octahedral icosahedral cs c2v d2h td th oh ih" ;;
    --convention) words="orthonormal n3d sn3d e3nn" ;;
    --rotations) words="xyzw wxyz matrix zyz bunge zyz-deg bunge-deg" ;;
    --sigma) words="auto full skip" ;;
    --format) words=$("$1" export --help 2>/dev/null | sed -n 's/.*extension: //p' | tr -d ,) ;;
    --weights) words="4pi 1" ;;
    --columns | --as) words="xyz phi-theta theta-phi azimuth-elevation elevation-azimuth" ;;
    -N) words="fewest" ;;
    *)
      if ((COMP_CWORD == 1)); then
        words="generate verify prove weights harmonics export plot catalogue --help --version"
      elif [[ $word == -* ]]; then
        words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _tdesign tdesign
