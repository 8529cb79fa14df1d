<rect width="30" height="30" fill="#fff" stroke="#111" stroke-width=".2"/>
<path d="{% for line in range(1, 30) %}M{{ line }} 0v30M0 {{ line }}h30{% endfor %}" stroke="#e8e8e8" stroke-width=".04"/>
<path id="added-walls" d="{{ scene.added_walls }}" stroke="#e08a1e" stroke-width=".11" stroke-linecap="round"/>
<path id="given-walls" d="{{ scene.given_walls }}" stroke="#111" stroke-width=".24" stroke-linecap="round"/>
<g id="goals" fill-opacity=".15" stroke-width=".07" transform="translate(.14 .14)">
{% for robot in scene.robots %}
<rect x="{{ robot.goal[0] }}" y="{{ robot.goal[1] }}" width=".72" height=".72" fill="hsl({{ robot.hue }},65%,40%)" stroke="hsl({{ robot.hue }},65%,40%)"/>
{% endfor %}
</g>
