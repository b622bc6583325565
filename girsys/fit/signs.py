"""The features of answers whose meaning fixes their sign.

They overlap, so a free fit gives some the wrong one, and that carries over badly to other collections.
"""

_FOR = """
cover cover_of_best best_sentence opening near same_clause main_clause predicate
located log_located log_named pinpointed locative_best agreed behind_best_town later_named at_level
subject_held subject_close subject_in_sentence predicate_close predicate_in_sentence predicate_pooled predicate_terms
weakest_term weakest_head last_head terms_held phrase lead density opens name_near
reread reread_behind reread_best reread_located reread_lead reread_any reread_dating reread_lead_behind
reader reader_best mass lead_share date_probability good_reports backing onset earliest
behind reader_behind subject_close_behind predicate_close_behind weakest_term_behind
match likelihood chosen log_chosen in_place in_place_beside_best beside_best typical checker believed
says_position says_of_subject says_last
"""
_AGAINST = """
landmark bearing stray told other_between outside far_outside not_allowed
predicate_missing subject_missing name_missing name_in_part only_names unknown_words reader_no
wrong_place far_place unnamed_place wrong_time not_placed_there placed_elsewhere foretold recalled
hedged any_hedge infinitive subordinate oblique late prospect prospect_ahead aftermath aftermath_ahead speech_ahead
qualified name_oblique name_late name_apart name_aside
follows follows_alike follows_there foreshadows foreshadows_alike says_other
"""
_BOUNDS: dict[str, tuple[float | None, float | None]] = {
    **dict.fromkeys(_FOR.split(), (0, None)),
    **dict.fromkeys(_AGAINST.split(), (None, 0)),
}


def bounds_of(feature: str) -> tuple[float | None, float | None]:
    """The least and the most weight. A feature keeps its sign when it is crossed with a trait."""
    return _BOUNDS.get(feature.partition("*")[0], (None, None))
