from .oracle import Undecided, best_ranking, feasible_rankings, find_ranking

__all__ = ["Undecided", "best_ranking", "feasible_rankings", "find_ranking"]
