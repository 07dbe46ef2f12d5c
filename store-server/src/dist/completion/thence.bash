# Completion for bash and zsh. Source this file, with thence on the PATH.
eval "$(thence completion)"
